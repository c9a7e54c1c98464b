// All that the language server and the command line need of layouts, as plain data.
import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../file";
import { callOf } from "../syntax/ast";
import { type CursorAccess, cursorAccessesOf } from "./cursor-accesses";
import type { LayoutRecord } from "./data/records";
import type { Topic } from "./data/topics";
import { mentionOf, nodeAt } from "./positions";
import {
  currentFirst,
  isAccessedAt,
  recordsBetween,
  recordsOfFunction,
  recordsOfMention,
  recordsOfStruct,
  withStartsOfHelpers,
} from "./records/find";
import { topicsOf } from "./topics/topics";

export type { CursorAccess };
export { bitsOf, decodeNumber, masksOf, withWordsSwapped } from "./data/calculate";
export { type ByteSource, type Given, isNameOf } from "./data/formulas";
export { type Doubt, fieldsLeftBy, type PlacedField, Placement } from "./data/place-fields";
export type * from "./data/records";
export type * from "./data/topics";
export { typeName } from "./fields";
export { type Order, ORDER_NAMES, type Scalar } from "../knowledge/elements";
export { counted, hexByte, hexBytes, withCommas } from "../numerals";

function fileOf(sourceCode: object): Analysis {
  return analysisOf(sourceCode as SourceCode);
}

/** The records of the buffer, view, reader or struct that is named or accessed at an offset in the source. The one that is accessed there is first. */
export function recordsAt(sourceCode: object, offset: number): LayoutRecord[] {
  const file = fileOf(sourceCode);
  const leaf = nodeAt(file, offset);
  const mention = mentionOf(leaf);
  const named = mention && !callOf(mention) ? recordsOfMention(file, mention) : [];
  if (named.length > 0 || !leaf) return currentFirst(named, offset);
  const struct = mention ? recordsOfStruct(file, callOf(mention) ?? mention) : [];
  const found = struct.length > 0 ? struct : recordsOfFunction(file, leaf).filter((each) => isAccessedAt(each, offset));
  return found.map(({ record }) => record);
}

/** Those, or else all of the function around the offset. */
export function recordsAround(sourceCode: object, offset: number): LayoutRecord[] {
  const file = fileOf(sourceCode);
  const [found, node] = [recordsAt(sourceCode, offset), file.sourceCode.getNodeByRangeIndex(offset)];
  return found.length > 0 || !node ? found : currentFirst(recordsOfFunction(file, node), offset);
}

/** Every record of a file, in the order of the code. A helper such as `u16()`, with its one field at a cursor, has none. */
export function recordsIn(sourceCode: object): LayoutRecord[] {
  const records = withStartsOfHelpers(recordsBetween(fileOf(sourceCode), [0, Infinity]));
  const startOf = ({ fields }: LayoutRecord) => Math.min(...fields.map(({ places }) => places[0]?.range[0] ?? 0));
  return records
    .filter(({ fields }) => fields.length > 1 || typeof fields[0]?.offset === "number")
    .sort((a, b) => startOf(a) - startOf(b));
}

/** The reads and writes between two offsets in the source that do not spell out where in the bytes they are. */
export function cursorAccessesIn(sourceCode: object, range: readonly [number, number]): CursorAccess[] {
  const file = fileOf(sourceCode);
  return recordsBetween(file, range)
    .flatMap((record) => cursorAccessesOf(file, record))
    .filter(({ place }) => range[0] <= place.range[1] && place.range[0] <= range[1])
    .sort((a, b) => a.place.range[1] - b.place.range[1]);
}

/** What there is to say about the code at an offset, the most fitting first. Each is worked out when it is asked for. */
export function* topicsAt(sourceCode: object, offset: number): Generator<Topic> {
  for (const topic of topicsOf(fileOf(sourceCode), offset)) if (topic) yield topic;
}
