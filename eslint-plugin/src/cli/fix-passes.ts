import { isHazard, isFailure, isFixable, type Message } from "./report";

/** A text, and the messages for it. */
export interface Draft {
  text: string;
  messages: Message[];
}

/** `edits` are all that were applied, and `unsafe` counts the suggestions among them. */
type Fixed<Result> = Result & { edits: Edit[]; unsafe: number };

interface Fixing<Result> {
  lint: (text: string) => Result;
  /** Whether a hazard may be touched at all. */
  isOpen: (message: Message) => boolean;
  takesSuggestion: (message: Message) => boolean;
}

export type Edit = NonNullable<Message["fix"]>;

/** Each pass applies the edits that do not overlap, and those that add an import all do. */
const MAX_PASSES = 50;

const BYTE_ORDER_MARK = "\uFEFF";

function apply(text: string, edits: Edit[]): { text: string; applied: Edit[] } {
  // ESLint counts offsets from after the mark.
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const source = text.slice(mark.length);
  const applied: Edit[] = [];
  let [output, end] = [mark, -1];
  for (const edit of edits.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    const { range, text: replacement } = edit;
    if (range[0] <= end) continue;
    output += source.slice(Math.max(0, end), range[0]) + replacement;
    end = range[1];
    applied.push(edit);
  }
  return { text: output + source.slice(Math.max(0, end)), applied };
}

function withAutofixes<Result extends Draft>(start: Result, { lint, isOpen }: Fixing<Result>): Fixed<Result> {
  const made: Edit[][] = [];
  let draft = start;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const edits = draft.messages.filter(isOpen).flatMap(({ fix }) => fix ?? []);
    if (edits.length === 0) break;
    const { text, applied } = apply(draft.text, edits);
    made.push(applied);
    draft = lint(text);
  }
  return { ...draft, edits: made.flat(), unsafe: 0 };
}

function isProgress(from: Draft, to: Draft): boolean {
  return !to.messages.some(isFailure) && to.messages.filter(isHazard).length < from.messages.filter(isHazard).length;
}

/** Undefined where no suggestion ends a hazard. One that only trades it for another could go on for ever. */
function withSuggestions<Result extends Draft>(draft: Result, fixing: Fixing<Result>): Fixed<Result> | undefined {
  const edits = draft.messages
    .filter((message) => fixing.isOpen(message) && fixing.takesSuggestion(message) && !isFixable(message))
    .flatMap(({ suggestions }) => suggestions?.[0]?.fix ?? []);
  const singly = edits.length > 1 ? edits.slice(0, MAX_PASSES).map((edit) => [edit]) : [];
  for (const batch of edits.length > 0 ? [edits, ...singly] : []) {
    const { text, applied } = apply(draft.text, batch);
    const next = withAutofixes(fixing.lint(text), fixing);
    if (isProgress(draft, next)) return { ...next, edits: [...applied, ...next.edits], unsafe: applied.length };
  }
  return undefined;
}

export function fixAll<Result extends Draft>(start: Result, fixing: Fixing<Result>): Fixed<Result> {
  let fixed = withAutofixes(start, fixing);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const next = withSuggestions<Result>(fixed, fixing);
    if (!next) break;
    fixed = { ...next, edits: [...fixed.edits, ...next.edits], unsafe: fixed.unsafe + next.unsafe };
  }
  return fixed;
}
