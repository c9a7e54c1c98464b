import type { Analysis } from "../../file";
import { type Scalar, scalar } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { operationOn } from "../../syntax/operations";
import { type Assembly, assemblyAt } from "../../values/bits/assembly";
import { isData, type Lane, topOf } from "../../values/bits/lanes";
import { splitsIn } from "../../values/bits/splits";
import { stepsFrom } from "../../values/bits/steps";
import { runAround, storeAt } from "../../values/bits/stores";
import { joinedPlace } from "../../values/memory/places";
import { numberOf } from "../../values/numbers/constants";
import type { AssemblyPart, AssemblyTopic, SplitTopic } from "../data/topics";
import { offsetText, whereabouts } from "./whereabouts";

const MAX_PARTS = 32;
const WORD_BITS = 32;

/** A step such as `value |= ...` stands for the finished value. */
export function assemblyTopic(file: Analysis, node: Node): AssemblyTopic | undefined {
  const first = assemblyAt(file, node);
  const steps = first ? stepsFrom(file, first) : [];
  const assembly = steps.at(-1) ?? first;
  if (!assembly || assembly.lanes.length > MAX_PARTS) return undefined;
  const { lanes, width, constant, field, isTiled } = assembly;
  const places = lanes.flatMap(({ source }) => source.place ?? []);
  const place = field?.place ?? (isTiled && places.length === lanes.length ? joinedPlace(places) : undefined);
  return {
    kind: "assembly",
    range: node.range,
    ...(place && whereabouts(file, place.offset, place.target)),
    steps: steps.map((step) => ({ range: step.node.range })),
    width,
    order: place?.order,
    scalar: finishedType(file, assembly),
    parts: lanes.map((lane) => partOf(file, lane, lanes)),
    constant,
    mayStopSooner: assembly.loop !== undefined && assembly.loop.passes.kind !== "known",
    isArithmetic: isArithmetic(assembly),
  };
}

/** A `>>> 0` or `<< 16 >> 16` around an assembly settles its sign. */
function finishedType(file: Analysis, { node, field, width, wrapsAt }: Assembly): Scalar | undefined {
  if (!field) return undefined;
  const raised = shiftOn(file, node, "<<", WORD_BITS - width);
  const isExtended = raised !== undefined && shiftOn(file, raised, ">>", WORD_BITS - width) !== undefined;
  const isWord = width === WORD_BITS;
  if (isWord && shiftOn(file, node, ">>>", 0)) return scalar("uint", field.scalar.size);
  return scalar(isExtended || (isWord && wrapsAt) ? "int" : field.scalar.kind, field.scalar.size);
}

function shiftOn(file: Analysis, operand: Node, operator: string, count: number): Node | undefined {
  const shift = operationOn(operand);
  return shift?.operator === operator && shift.isLeft && numberOf(file, shift.other) === count ? shift.node : undefined;
}

function isArithmetic({ lanes, joins, isDisjoint }: Assembly): boolean {
  if (!isDisjoint) return joins.some((operator) => operator !== "|") || !lanes.every(isData);
  return !joins.includes("|") && !lanes.some(isData) && lanes.some(({ to }) => to % 8 !== 0);
}

function partOf(file: Analysis, lane: Lane, lanes: Lane[]): AssemblyPart {
  const { source, from, width, to } = lane;
  const low = lane.wrappedAt ? to % WORD_BITS : to;
  const next = lanes.find((other) => other.to > to);
  const isWidthUnknown = source.width === undefined && !lane.isMasked && width > 8;
  const isPart = from > 0 || width < (source.width ?? (source.place ? 8 : 0));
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
function originOf(file: Analysis, { source: { node, place, key } }: Lane, lanes: Lane[]): string {
  const textOf = (each: Node) => file.sourceCode.getText(each);
  const isAmbiguous = lanes.some(({ source }) => source.key !== key && textOf(source.node) === textOf(node));
  return place && isAmbiguous ? `${textOf(place.target)}[${offsetText(file, place.offset)}]` : textOf(node);
}

export function splitTopic(file: Analysis, node: Node): SplitTopic | undefined {
  const isListed = node.parent?.type === "ArrayExpression" || node.parent?.type === "CallExpression";
  const run = isListed || storeAt(file, node) ? runAround(file, node) : undefined;
  const split = run && splitsIn(file, run).find(({ parts }) => parts.some(({ store }) => store.node === node));
  const source = split?.parts[0]?.lane.source.node;
  if (!split || !source) return undefined;
  const { field, parts } = split;
  if (parts.length > MAX_PARTS || parts.every(({ shift }) => shift === 0)) return undefined;
  return {
    kind: "split",
    range: node.range,
    ...(field && !isListed && whereabouts(file, field.place.offset, field.place.target)),
    value: file.sourceCode.getText(source),
    whole: field && { order: field.place.order, scalar: field.scalar },
    parts: parts
      .toSorted((a, b) => a.store.place.offset.constant - b.store.place.offset.constant)
      .map(
        ({
          shift,
          store: {
            node: { range },
            place,
          },
        }) => ({ range, offset: offsetText(file, place.offset), low: shift, high: shift + place.size * 8 }),
      ),
  };
}
