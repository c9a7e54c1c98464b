import {
  type Analysis,
  type Assembly,
  assemblyAt,
  finished,
  type Finished,
  isData,
  type Lane,
  type Node,
  ORDER_NAMES,
  stepsFrom,
  topOf,
  typeName,
} from "./analysis";
import { bitPicture, type BitSpan, GLYPHS } from "./bit-picture";
import { type HoverContent, WARNING_MARK } from "./content";
import { rangeSentence } from "./examples";
import { type Mark, marksAround, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, linearText, placeWords, sourceText } from "./wording";

const MAX_LANES = 32;
const WORD_BITS = 32;

/** For an expression that joins parts into one number. A step such as `value |= ...` shows the finished value. */
export function assemblyHover(file: Analysis, node: Node, marks: readonly Mark[]): HoverContent | undefined {
  const first = assemblyAt(file, node);
  if (!first) return undefined;
  const steps = stepsFrom(file, first);
  const assembly = steps.at(-1) ?? first;
  const warnings = sentencesOf(
    marksAround(
      marks,
      steps.map((step) => step.node),
    ),
  );
  if (assembly.lanes.length > MAX_LANES || (warnings.length === 0 && isArithmetic(assembly))) return undefined;

  const whole = finished(file, assembly);
  const { place, scalar } = whole;
  const isBroken = assembly.lanes.some(({ lostAt, wrappedAt, spillsAt }) => lostAt ?? wrappedAt ?? spillsAt);
  const rows = assembly.lanes.toReversed().map((lane) => rowOf(file, lane, assembly, warnings.length > 0));
  return {
    title: capitalised(titleOf(assembly, whole, isBroken)),
    subtitle: place ? placeWords(file, place.offset, place.target) : [],
    diagram: table([["from", "to bits"], ...rows]),
    warnings,
    notes: [
      ...(scalar && !isBroken && warnings.length === 0 ? [[rangeSentence(scalar)]] : []),
      ...(assembly.constant === 0n ? [] : [[`The constant ${hexOf(assembly.constant)} is joined in too.`]]),
      ...(assembly.loop?.passes.isExact === false ? [["The loop may stop sooner than this."]] : []),
    ],
  };
}

/** `row * 1024 + column` and the rounds of a hash have the shape of an assembly, but place no bytes. */
function isArithmetic({ lanes, joins, isDisjoint }: Assembly): boolean {
  if (!isDisjoint) return joins.some((operator) => operator !== "|") || !lanes.every(isData);
  return !joins.includes("|") && !lanes.some(isData) && lanes.some(({ to }) => to % 8 !== 0);
}

function titleOf({ width, lanes }: Assembly, { place, scalar }: Finished, isBroken: boolean): string {
  if (!place) return `${width === Infinity ? "a number" : `${width} bits`} from ${lanes.length} parts`;
  const what = `${ORDER_NAMES[place.order]} ${scalar ? typeName(scalar) : `${width}-bit number`}`;
  return isBroken ? `meant as a ${what}` : what;
}

function hexOf(value: bigint): string {
  return value < 0n ? `-${hexOf(-value)}` : `0x${value.toString(16).toUpperCase()}`;
}

/** Where a lane really lands. A shift that wraps puts it lower, and one of unknown width stops at the next. */
function landing(lane: Lane, lanes: Lane[]): { low: number; high: number } {
  const low = lane.wrappedAt ? lane.to % WORD_BITS : lane.to;
  const next = lanes.find(({ to }) => to > lane.to);
  const isWidthUnknown = lane.source.width === undefined && !lane.isMasked && lane.width > 8;
  const width = isWidthUnknown && next ? next.to - lane.to : lane.width;
  return { low, high: low + width };
}

function rowOf(file: Analysis, lane: Lane, assembly: Assembly, isReported: boolean): string[] {
  const { lanes } = assembly;
  const width = Math.max(
    ...lanes.map((each) => (each.width === Infinity ? Math.max(WORD_BITS, each.to + 8) : topOf(each))),
  );
  const { low, high } = landing(lane, lanes);
  const spans: BitSpan[] = [{ low, high, glyph: GLYPHS.taken }];
  const faults: string[] = [];
  const mark = (fault: string, span: BitSpan) => {
    if (span.low >= span.high) return;
    spans.push(span);
    if (!faults.includes(fault)) faults.push(fault);
  };

  if (lane.wrappedAt)
    mark(`wraps to ${bitRange(low, high)}`, { low: Math.max(lane.to, high), high: topOf(lane), glyph: GLYPHS.lost });
  else if (lane.lostAt) mark("lost", { low: Math.max(low, WORD_BITS), high, glyph: GLYPHS.lost });
  if (lane.spillsAt) mark("sign smears", { low: high, high: lane.signTo, glyph: GLYPHS.smeared });
  for (const other of lanes.filter((each) => each !== lane)) {
    const theirs = landing(other, lanes);
    mark("collides", { low: Math.max(low, theirs.low), high: Math.min(high, theirs.high), glyph: GLYPHS.collides });
  }
  const remark = (isReported && faults.length > 0 ? `${WARNING_MARK} ` : "") + faults.join(", ");
  return [originText(file, lane, assembly), bitRange(lane.to, topOf(lane)), bitPicture(width, spans), remark];
}

/** A read in a loop, or through a moving cursor, has the same text for every byte, so its offset is spelt out. */
function originText(file: Analysis, { source, from, width }: Lane, { lanes }: Assembly): string {
  const { node, place } = source;
  const text = sourceText(file, node);
  const isAmbiguous = lanes.some(
    (other) => other.source.key !== source.key && sourceText(file, other.source.node) === text,
  );
  const name = place && isAmbiguous ? `${sourceText(file, place.target)}[${linearText(file, place.offset)}]` : text;
  const isPart = from > 0 || width < (source.width ?? (place ? 8 : 0));
  return isPart ? `${name} ${width === 1 ? "bit" : "bits"} ${bitRange(from, from + width)}` : name;
}

/** For a reported expression that is no assembly, often because it is not grouped as it reads. */
export function groupingHover(file: Analysis, node: Node, marks: readonly Mark[]): HoverContent | undefined {
  const own = node.type === "BinaryExpression" ? marksIn(marks, [node]) : [];
  if (!own[0]) return undefined;
  const diagram = table([["runs as", bracketed(file, node, 0)]]);
  return { title: capitalised(own[0].label), diagram, warnings: sentencesOf(own) };
}

function bracketed(file: Analysis, node: Node, depth: number): string {
  if (node.type !== "BinaryExpression" || depth > MAX_LANES) return sourceText(file, node);
  const text = `${bracketed(file, node.left, depth + 1)} ${node.operator} ${bracketed(file, node.right, depth + 1)}`;
  return depth === 0 ? text : `(${text})`;
}
