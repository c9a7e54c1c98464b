import { groupBy } from "../analysis/collections";
import { type Analysis, perFile } from "../analysis/file";
import type { LayoutRecord } from "../analysis/layout";
import type { Node } from "../analysis/syntax/ast";
import { DeclarationError } from "../c-reader";
import { type Declaration, declarationOf } from "./declaration";
import { framesOf } from "./frames";
import { namesakesAmong } from "./names";
import { pairFrame, type Pairing } from "./pairing";
import { recordsOf, type SitedRecord } from "./sites";
import { namesLayout, type Tag, tagsIn } from "./tags";

/** The tags of one function, and how its accesses compare. With several tags, an access may fit any of them. */
export interface Comparison {
  tags: Tag[];
  declarations: Declaration[];
  records: { record: LayoutRecord; pairings: Pairing[] }[];
  failures: { tag: Tag; cause: string }[];
}

export const comparisonsIn = perFile((file): Comparison[] =>
  [...groupBy(tagsIn(file), (tag) => tag.subject ?? tag).values()].flatMap((tags) => compare(file, tags) ?? []),
);

function compare(file: Analysis, all: Tag[]): Comparison | undefined {
  const subject = all[0]?.subject;
  const traced = subject ? recordsOf(file, subject) : [];
  const tags = all.filter(({ text }) => traced.length > 0 || namesLayout(text));
  const [tag] = tags;
  if (!tag) return undefined;
  const read = tags.map((each) => ({ tag: each, result: declarationOf(file, each) }));
  const declarations = read.flatMap(({ result }) => (result instanceof DeclarationError ? [] : result));
  const failures = read.flatMap(({ tag, result }) =>
    result instanceof DeclarationError ? { tag, cause: result.message } : [],
  );
  if (failures.length > 0) return { tags, declarations, records: [], failures };
  const records = pairRecords(traced, declarations);
  const cause = subject
    ? "no read or write at a known offset can be followed in the code below it, so nothing is checked."
    : "it must stand in the comment just before a function.";
  return { tags, declarations, records, failures: records.length > 0 ? [] : [{ tag, cause }] };
}

/** The bytes that fit best are the declared ones. So are any others that have mostly the same names. */
export function pairRecords(sited: SitedRecord[], declarations: Declaration[]): Comparison["records"] {
  const members = declarations.flatMap(({ leaves }) => leaves);
  const size = Math.max(...declarations.map(({ type }) => type.size));
  const struct = { members, size, namesakesOf: namesakesAmong(members) };
  const candidates = sited.flatMap(({ record, sites }) => {
    const sitesOf = new Map(record.fields.map((field, index) => [field, sites[index]]));
    return framesOf(record).map((frame) => ({ record, pairings: pairFrame(frame, sitesOf, struct) }));
  });
  const chosen: Comparison["records"] = [];
  const taken = new Set<Node>();
  for (const candidate of candidates.sort((a, b) => fitOf(b.pairings) - fitOf(a.pairings))) {
    const { pairings } = candidate;
    const fitting = pairings.filter(({ actual, mismatch }) => actual.namesakes.length > 0 && !mismatch).length;
    const isAnother =
      fitting > 1 && 2 * fitting > pairings.length && !pairings.some(({ nodes }) => taken.has(nodes[0]));
    if (pairings.length === 0 || (chosen.length > 0 && !isAnother)) continue;
    chosen.push(candidate);
    for (const { nodes } of pairings) taken.add(nodes[0]);
  }
  return chosen;
}

function fitOf(pairings: Pairing[]): number {
  const fit = ({ actual, member, mismatch, stride }: Pairing) =>
    2 * Number(actual.namesakes.length > 0) + (member && !mismatch ? 1 : 0.25) + (stride ? 0.01 : 0);
  return pairings.reduce((sum, pairing) => sum + fit(pairing), 0);
}
