import { type Inline, WARNING_MARK } from "./content";

type Range = readonly [number, number];

/** A hazard that a rule has reported. Hovers only draw these, and find none of their own. */
export interface Mark {
  /** In ESLint's offsets. */
  range: Range;
  /** For a row of a table: "offset dropped". */
  label: string;
  message: string;
}

function holds(outer: Range, inner: Range): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

/** The marks on some code or on a part of it. */
export function marksIn(marks: readonly Mark[], places: readonly { range: Range }[]): Mark[] {
  return marks.filter((mark) => places.some(({ range }) => holds(range, mark.range)));
}

/** Those, and the marks on an expression around it. */
export function marksAround(marks: readonly Mark[], places: readonly { range: Range }[]): Mark[] {
  return marks.filter((mark) => places.some(({ range }) => holds(range, mark.range) || holds(mark.range, range)));
}

/** For a row of a table. */
export function labelOf([first]: readonly Mark[]): string | undefined {
  return first && `${WARNING_MARK} ${first.label}`;
}

/** The first sentence of each message. The diagnostic has the witness and the remedy. */
export function sentencesOf(marks: readonly Mark[]): Inline[][] {
  const sentences = marks.map(({ message }) => /^.*?\.(?= [A-Z`])/su.exec(message)?.[0] ?? message);
  return [...new Set(sentences)].map((sentence) =>
    sentence.split("`").map((text, index) => (index % 2 === 1 ? { code: text } : text)),
  );
}
