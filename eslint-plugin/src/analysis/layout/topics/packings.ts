import { type Assembly, assemblyAround, assemblyOf, joinAbove, operationsOf } from "../../facts/assemblies";
import { isData, type Lane, topOf } from "../../facts/lanes";
import { packingOf } from "../../facts/packing";
import { accessMadeOf, placeOf } from "../../facts/places";
import { splitsOf } from "../../facts/splits";
import type { Analysis } from "../../file";
import { bodyAround, valueOf } from "../../graph/bodies";
import { JOINS } from "../../graph/operators";
import { type Scalar, scalar } from "../../knowledge/elements";
import { contains, type Node } from "../../syntax/ast";
import type { AssemblyPart, AssemblyTopic, SplitTopic } from "../data/topics";
import { recordsOfFunction } from "../records/find";
import type { Piece } from "../records/pieces";
import { offsetText, whereabouts } from "./whereabouts";

const MAX_PARTS = 32;
const WORD_BITS = 32;

/** A step such as `value |= ...` stands for the finished value. A join within a larger expression leaves it to that. */
function assemblyAt(file: Analysis, node: Node): Assembly | undefined {
  const join = valueOf(file, node);
  if (join.kind !== "operation" || join.node !== node || !JOINS.has(join.operator)) return undefined;
  const above = joinAbove(join)?.operation;
  const isStep = above && !contains(above.node, node) && packingOf(join).lanes.some(({ to }) => to > 0);
  return assemblyOf(join) ?? (isStep ? assemblyAround(join) : undefined);
}

export function assemblyTopic(file: Analysis, node: Node): AssemblyTopic | undefined {
  const assembly = assemblyAt(file, node);
  if (!assembly || assembly.lanes.length > MAX_PARTS) return undefined;
  const { lanes, width, constant, isTiled, at } = assembly;
  const reads = lanes.flatMap(({ source }) => source.access ?? []);
  const place =
    isTiled && reads.length === lanes.length ? accessMadeOf(reads, { node, at, isSigned: false }) : undefined;
  return {
    kind: "assembly",
    range: node.range,
    ...(place && whereabouts(place)),
    steps: operationsOf(assembly).map((step) => ({ range: step.node.range })),
    width,
    order: place?.order,
    scalar: finishedType(file, node, assembly),
    parts: lanes.map((lane) => partOf(file, lane, lanes)),
    constant,
    mayStopSooner: assembly.loop !== undefined && assembly.loop.passes.kind !== "known",
    isArithmetic: isArithmetic(assembly),
  };
}

/** A `>>> 0`, a `<< 16 >> 16` or a later subtraction settles the sign of an assembly, as its row in the layout shows. */
function finishedType(file: Analysis, node: Node, { field, width, wrapsAt }: Assembly): Scalar | undefined {
  if (!field?.scalar) return undefined;
  const pieces = recordsOfFunction(file, node).flatMap(({ rows }) => rows.flat());
  const isMadeHere = ({ touches, bits, scalar: type }: Piece) =>
    !bits && type?.size === field.size && touches.some((touch) => contains(node, touch.node));
  const own = width === WORD_BITS && wrapsAt ? "int" : field.scalar.kind;
  return scalar(pieces.find(isMadeHere)?.scalar?.kind ?? own, field.size);
}

function isArithmetic({ lanes, joins, isDisjoint }: Assembly): boolean {
  if (!isDisjoint) return joins.some((operator) => operator !== "|") || !lanes.every(isData);
  return !joins.includes("|") && !lanes.some(isData) && lanes.some(({ to }) => to % 8 !== 0);
}

function partOf(file: Analysis, lane: Lane, lanes: readonly Lane[]): AssemblyPart {
  const { source, from, width, to } = lane;
  const low = lane.wrappedAt ? to % WORD_BITS : to;
  const next = lanes.find((other) => other.to > to);
  const isWidthUnknown = source.width === undefined && !lane.isMasked && width > 8;
  const isPart = from > 0 || width < (source.width ?? (source.access ? 8 : 0));
  return {
    origin: originOf(file, lane, lanes),
    taken: isPart ? { low: from, high: from + width } : undefined,
    meant: { low: to, high: topOf(lane) },
    landed: { low, high: low + (isWidthUnknown && next ? next.to - to : width) },
    isWrapped: lane.wrappedAt !== undefined,
    isLost: lane.lostAt !== undefined,
    smearsTo: lane.spillsAt && lane.signTo,
  };
}

/** A read in a loop, or through a moving cursor, has the same text for every byte, so its offset is spelt out. */
function originOf({ sourceCode }: Analysis, { source: { node, access, key } }: Lane, lanes: readonly Lane[]): string {
  const text = sourceCode.getText(node);
  const isAmbiguous = lanes.some(({ source }) => source.key !== key && sourceCode.getText(source.node) === text);
  return access && isAmbiguous ? `${sourceCode.getText(access.target)}[${offsetText(placeOf(access).offset)}]` : text;
}

export function splitTopic(file: Analysis, node: Node): SplitTopic | undefined {
  const { parts = [], field } =
    splitsOf(bodyAround(file, node)).find((split) => split.parts.some(({ store }) => store.node === node)) ?? {};
  const [first] = parts;
  if (!first || parts.length > MAX_PARTS || parts.every(({ shift }) => shift === 0)) return undefined;
  const inMemoryOrder = parts.toSorted((a, b) => placeOf(a.store).offset.constant - placeOf(b.store).offset.constant);
  return {
    kind: "split",
    range: node.range,
    ...(field && first.store.api !== "item" && whereabouts(field)),
    value: file.sourceCode.getText(first.lane.source.node),
    whole: field?.order && { order: field.order, scalar: scalar("uint", field.size) },
    parts: inMemoryOrder.map(({ shift: low, store }) => {
      return { range: store.node.range, offset: offsetText(placeOf(store).offset), low, high: low + store.size * 8 };
    }),
  };
}
