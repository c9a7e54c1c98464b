// A comment at the end of a line that spells another type or order than the one access on that line has. Only a number
// that is used as it is, or scaled, counts: any other operation or call may be what gives it that type.
import { only } from "../analysis/collections";
import { accessesOf, numberMovedBy } from "../analysis/facts/accesses";
import { packingOf } from "../analysis/facts/packing";
import type { Analysis } from "../analysis/file";
import { bodyAround } from "../analysis/graph/bodies";
import { callOf, realUsesOf } from "../analysis/graph/match";
import { namesOf } from "../analysis/graph/names";
import { ownConstantOf } from "../analysis/graph/plain";
import type { Access, Value } from "../analysis/graph/values";
import type { Extent } from "../analysis/hazards/declared-layout";
import type { Hazard } from "../analysis/hazards/hazard";
import { throwsOutOfRange } from "../analysis/intent/typed-uses";
import type { Order, Scalar } from "../analysis/knowledge/elements";
import type { Node } from "../analysis/syntax/ast";
import { tagsIn } from "./tags";
import { typeText } from "./leaves";
import { nodeHolding } from "./positions";
import { witnessOf } from "./witness";

export interface CommentHazard extends Hazard<"comment"> {
  change: { nodes: [Node, ...Node[]]; from: Extent & { isWritten: boolean }; to: Extent };
}

interface Spelt {
  kind?: Scalar["kind"] | undefined;
  size?: number | undefined;
  order?: Order | undefined;
  /** The one other word beside the type, as in "uint16 length". */
  word?: string | undefined;
}

const MAY_SPELL = /(?:int|\b[uisf]|float|[lb]e) ?(?:8|16|24|32|64)|signed|endian|\b[LB]E\b/i;
const MAX_LENGTH = 100;

/** With one of these, the comment is about a part, a conversion or what the code does not do. */
const QUALIFIES =
  /\b(?:lo|low|lower|hi|high|upper|half|part|not|no|was|instead|but|or|to|from|of|then|if|spec|docs?|actually|really|convert\w*|swap\w*|revers\w*|todo|fixme)\b|->|=>|\?/i;

const PHRASES: [RegExp, (match: string[]) => Spelt][] = [
  [/\b(?:little|big)[- ]?endian\b/, ([text = ""]) => ({ order: text.startsWith("l") ? "LE" : "BE" })],
  [
    /\b(u|s|i|f|uint|sint|int|float)(8|16|24|32|64)(?:_t)?_?(le|be)?\b/,
    ([, family = "", bits, order]) => ({
      kind: family.startsWith("u") ? "uint" : family.startsWith("f") ? "float" : "int",
      size: Number(bits) / 8,
      ...(order && { order: order.toUpperCase() as Order }),
    }),
  ],
  [/\b(?:le|be)\b/, ([text = ""]) => ({ order: text.toUpperCase() as Order })],
  [/\b(?:un)?signed\b/, ([text]) => ({ kind: text === "signed" ? "int" : "uint" })],
  [/\b(8|16|24|32|64)[- ]bits?\b/, ([, bits]) => ({ size: Number(bits) / 8 })],
  [/\b(?:int|integer)\b/, () => ({})],
];

/** What one clause says, if it is nothing but a type and an order, with at most one other word. */
function speltIn(clause: string): Spelt | undefined {
  let [rest, spelt]: [string, Spelt] = [clause.toLowerCase(), {}];
  for (const [pattern, meaning] of PHRASES) {
    const match = pattern.exec(rest);
    if (match) [rest, spelt] = [rest.replace(pattern, " "), { ...spelt, ...meaning(match) }];
  }
  const [word, ...others] = rest.match(/\S+/g) ?? [];
  return others.length === 0 && (spelt.kind ?? spelt.order)
    ? { ...spelt, word: /_t\b/.test(clause) ? undefined : word }
    : undefined;
}

export function commentedTypesIn(file: Analysis): CommentHazard[] {
  const { sourceCode } = file;
  return sourceCode.getAllComments().flatMap((comment) => {
    const { value: text, loc, range } = comment;
    if (text.length > MAX_LENGTH || !MAY_SPELL.test(text) || QUALIFIES.test(text)) return [];
    const clauses = text.split(/[,;:()=|]|\s-+\s|\.(?:\s|$)/).flatMap((clause) => speltIn(clause) ?? []);
    const isTrailing = clauses.length > 0 && sourceCode.getTokenBefore(comment)?.loc.end.line === loc.start.line;
    // A closing `;` may belong to the statement around an arrow function.
    const last = isTrailing ? sourceCode.getTokenBefore(comment, ({ type }) => type !== "Punctuator") : null;
    if (!last || isUnderTag(file, range[0])) return [];
    const node = nodeHolding(file, last.range[0]);
    const isOnLine = ({ node: { loc: own } }: Access) =>
      own.start.line <= loc.start.line && loc.start.line <= own.end.line;
    const access = only(accessesOf(bodyAround(file, node)).filter(isOnLine));
    return (access && access.node.range[1] <= range[0] && hazardOf(access, clauses)) || [];
  });
}

/** There the declaration speaks, and `match-declared-layout` reports. */
function isUnderTag(file: Analysis, position: number): boolean {
  return tagsIn(file).some(({ subject }) => subject && subject.range[0] <= position && position < subject.range[1]);
}

function hazardOf(access: Access, clauses: Spelt[]): CommentHazard | undefined {
  const { scalar, size, order, direction, node, parts } = access;
  if (!scalar || access.api === "element" || access.api === "item") return undefined;
  const value = numberMovedBy(access);
  const names = namesOf(value).map((name) => name.toLowerCase());
  const own = clauses.filter(({ word }) => word === undefined || names.includes(word));
  const [kinds, sizes, orders] = (["kind", "size", "order"] as const).map(
    (key) => new Set(own.map((each) => each[key]).filter(Boolean)),
  );
  if ([kinds, sizes, orders].some((said) => (said?.size ?? 0) > 1) || !isPlain(access, value)) return undefined;
  const said = own.reduce<Spelt>((all, each) => ({ ...all, ...each }), {});

  const isWritten = direction === "write";
  const isSignless = isWritten
    ? !throwsOutOfRange(access)
    : parts !== undefined && packingOf(value).wrapsAt !== undefined;
  const from = { offset: 0, size, scalar, order, isArray: false, isSignless, isWritten };
  const meant = { kind: said.kind ?? scalar.kind, size: said.size ?? size };
  const to = {
    ...from,
    size: meant.size,
    scalar: meant,
    order: meant.size > 1 ? (said.order ?? order) : undefined,
    isSignless: false,
  };
  const isFloatAsked = meant.kind === "float" && scalar.kind !== "float";
  // A scaled integer is a float, and a 64-bit field is often cut to what a number can hold.
  if ((isFloatAsked && isScaled(value)) || (meant.size === 8 && size >= 4 && size < 8 && meant.kind !== "float"))
    return undefined;
  const isOtherType =
    meant.size !== size ||
    isFloatAsked ||
    (scalar.kind === "float" && meant.kind !== "float" && said.size !== undefined);
  const isOtherOrder = order !== undefined && to.order !== undefined && to.order !== order;
  const isOtherSign = scalar.kind !== "float" && meant.kind !== scalar.kind && !isSignless;
  if (!isOtherType && !isOtherOrder && !isOtherSign) return undefined;
  return {
    ...{ kind: "comment", node, label: "not as commented" },
    witness: witnessOf(from, to, !isOtherType && !isOtherOrder).replace(" at offset 0", ""),
    data: { verb: `${direction}s`, type: typeText(from), other: typeText(to) },
    change: { nodes: isWritten && parts ? [node, ...parts.map((part) => part.node)] : [node], from, to },
  };
}

/** One byte, or a constant, that is written beside the name of a type is the tag for that type. */
function isPlain({ direction, size }: Access, value: Value): boolean {
  if (direction === "write")
    return size > 1 && !ownConstantOf(value) && (value.kind === "input" || value.kind === "load");
  return isAtMostScaled(value, MAX_SCALES);
}

const MAX_SCALES = 3;

function isAtMostScaled(value: Value, scalesLeft: number): boolean {
  return realUsesOf(value).every(({ role, by }) => {
    if (role === "argument") return callOf(by, "push") !== undefined;
    const scales = by?.kind === "operation" && ["*", "/"].includes(by.operator) && scalesLeft > 0;
    return role !== "operand" || (scales && isAtMostScaled(by, scalesLeft - 1));
  });
}

function isScaled({ uses }: Value): boolean {
  return uses.some(({ role }) => role === "operand");
}
