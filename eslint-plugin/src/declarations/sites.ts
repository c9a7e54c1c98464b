// The places at which a function accesses the fields of its records.
import { isDefined } from "../analysis/collections";
import { accessesOf } from "../analysis/facts/accesses";
import { packingAt } from "../analysis/facts/packing";
import type { Lane } from "../analysis/facts/lanes";
import type { Analysis } from "../analysis/file";
import { scalarAccessOf } from "../analysis/graph/accessors";
import { bodyAround, valueOf } from "../analysis/graph/bodies";
import { realUsesOf, sliceOf } from "../analysis/graph/match";
import { namesOf } from "../analysis/graph/names";
import { numberOf, plain } from "../analysis/graph/plain";
import { resultOf } from "../analysis/graph/summaries";
import type { Value } from "../analysis/graph/values";
import { throwsOutOfRange } from "../analysis/intent/typed-uses";
import { saysSwap } from "../analysis/knowledge/hints/order";
import type { BitRange, LayoutField, LayoutRecord } from "../analysis/layout";
import { recordsOfFunction, recordsOfStruct } from "../analysis/layout/records/find";
import type { NamedPiece } from "../analysis/layout/records/pieces";
import type { TracedRecord } from "../analysis/layout/records/records";
import { nodesOf } from "../analysis/layout/records/sites";
import { contains, isFunction, type Node } from "../analysis/syntax/ast";
import { heapRecordsOf } from "./heaps";
import { saysConversion } from "./names";

export interface Site {
  /** One expression, or each store of a value that is written in parts. */
  nodes: [Node, ...Node[]];
  name: string | null;
  isWritten: boolean;
  /** Set where the bytes are the same under either sign, as they are for a writer that wraps. */
  isSignless: boolean;
  /** Set where it is handed to a function that cannot be followed, and whose name says that it sets that. */
  leaves?: "type" | "order" | undefined;
  /** For a write: the named values that are shifted into it. */
  packed?: { name: string; node: Node; bits: BitRange }[];
}

export interface SitedRecord {
  record: LayoutRecord;
  /** For each of its fields. */
  sites: Site[][];
}

export function recordsOf(file: Analysis, subject: Node): SitedRecord[] {
  if (!isFunction(subject)) return recordsOfStruct(file, subject).map((each) => sited(file, subject, each));
  const heaps = heapRecordsOf(file, subject);
  if (heaps.length > 0) return heaps;
  const isInside = ({ places: [place] }: LayoutField) =>
    place && subject.range[0] <= place.range[0] && place.range[1] <= subject.range[1];
  return recordsOfFunction(file, subject)
    .filter(({ record }) => record.fields.some(isInside))
    .map((each) => sited(file, subject, each));
}

function sited(file: Analysis, subject: Node, { record, rows }: TracedRecord): SitedRecord {
  return { record, sites: rows.map((row) => row.map((piece) => siteOf(file, subject, piece))) };
}

function siteOf(file: Analysis, subject: Node, piece: NamedPiece): Site {
  const [name, [node = piece.node, ...others]] = [piece.name ?? null, nodesOf(piece)];
  if (piece.direction === "write") {
    const nodes: Site["nodes"] = [node, ...others.filter((other) => other !== node)];
    return {
      nodes,
      name,
      isWritten: true,
      isSignless: !throwsOnOtherSign(file, node),
      packed: packedInto(file, nodes),
    };
  }
  // Bits that are taken from a variable are reported where they are taken, and not where their byte is read.
  const taking = piece.bits && piece.raw?.value.node;
  const own = taking && contains(subject, taking) ? taking : node;
  return { nodes: [own], name, isWritten: false, isSignless: false, leaves: leftToCall(valueOf(file, own)) };
}

/** A value that is masked, picked or offset on its way may have been given the sign that the writer takes. */
function throwsOnOtherSign(file: Analysis, node: Node): boolean {
  const access = scalarAccessOf(file, node);
  const keepsSign = (value: Value) =>
    value.kind === "operation" ? ["*", "/"].includes(value.operator) : value.kind !== "choice" && value.kind !== "call";
  return access?.written !== undefined && throwsOutOfRange(access) && sliceOf([access.written]).every(keepsSign);
}

function leftToCall(value: Value): Site["leaves"] {
  const names = realUsesOf(value).flatMap(({ role, by }) =>
    role === "argument" && by?.kind === "call" && !resultOf(by) ? by.name : [],
  );
  return names.some(saysConversion) ? "type" : names.some(saysSwap) ? "order" : undefined;
}

function packedInto(file: Analysis, nodes: Site["nodes"]): Site["packed"] {
  const access = accessesOf(bodyAround(file, nodes[0])).find(({ node, written }) => written && nodes.includes(node));
  const written = access?.written ?? (nodes.length === 1 ? valueOf(file, nodes[0]) : undefined);
  const { lanes } = written ? packingAt(written, access?.at ?? written.at, access?.value) : { lanes: [] };
  return lanes.map((lane, index) => packedAs(lane, lanes[index + 1]?.to ?? Infinity)).filter(isDefined);
}

/** `v.mode << 1`, or `v.isReady ? 0x80 : 0`. A value with no mask is taken to stop where the next starts. */
function packedAs(
  { source, from, to, width, leaf: node }: Lane,
  next: number,
): NonNullable<Site["packed"]>[number] | undefined {
  const value = plain(source.value);
  const bit = value.kind === "choice" && numberOf(value.no) === 0 ? Math.log2(numberOf(value.yes) ?? 0) : undefined;
  const [name] = namesOf(value.kind === "choice" ? plain(value.test) : value);
  if (name === undefined || from > 0 || value.kind === "load") return undefined;
  if (value.kind !== "choice")
    return { name, node, bits: { from: to, width: Math.max(1, Math.min(width, next - to)) } };
  return bit !== undefined && Number.isInteger(bit) ? { name, node, bits: { from: to + bit, width: 1 } } : undefined;
}
