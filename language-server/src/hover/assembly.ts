import { type AssemblyPart, type AssemblyTopic, ORDER_NAMES, type PlainTopic, typeName } from "./analysis";
import { bitPicture, type BitSpan, GLYPHS } from "./bit-picture";
import { type HoverContent, WARNING_MARK } from "./content";
import { rangeSentence } from "./examples";
import { type Mark, marksAround, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, bitWords, placeWords } from "./wording";

const WORD_BITS = 32;

export function assemblyHover(assembly: AssemblyTopic, marks: readonly Mark[]): HoverContent | undefined {
  const { parts, scalar, constant } = assembly;
  const warnings = sentencesOf(marksAround(marks, assembly.steps));
  if (warnings.length === 0 && assembly.isArithmetic) return undefined;
  const isBroken = parts.some(({ isLost, isWrapped, smearsTo }) => isLost || isWrapped || smearsTo !== undefined);
  return {
    title: capitalised(titleOf(assembly, isBroken)),
    subtitle: placeWords(assembly),
    diagram: table([["from", "to bits"], ...parts.toReversed().map((part) => rowOf(part, parts, warnings.length > 0))]),
    warnings,
    notes: [
      ...(scalar && !isBroken && warnings.length === 0 ? [[rangeSentence(scalar)]] : []),
      ...(constant === 0n ? [] : [[`The constant ${bigHex(constant)} is joined in too.`]]),
      ...(assembly.mayStopSooner ? [["The loop may stop sooner than this."]] : []),
    ],
  };
}

function titleOf({ width, parts, order, scalar }: AssemblyTopic, isBroken: boolean): string {
  if (!order) return `${width === Infinity ? "a number" : `${width} bits`} from ${parts.length} parts`;
  const what = `${ORDER_NAMES[order]} ${scalar ? typeName(scalar) : `${width}-bit number`}`;
  return isBroken ? `meant as a ${what}` : what;
}

function bigHex(value: bigint): string {
  return value < 0n ? `-${bigHex(-value)}` : `0x${value.toString(16).toUpperCase()}`;
}

/** What goes wrong with a part, and the bits that it concerns. */
function faultsOf(part: AssemblyPart, parts: AssemblyPart[]): [string, BitSpan][] {
  const { meant, landed, smearsTo } = part;
  const faults: [string, BitSpan][] = [];
  if (part.isWrapped) {
    faults.push([
      `wraps to ${bitRange(landed)}`,
      { low: Math.max(meant.low, landed.high), high: meant.high, glyph: GLYPHS.lost },
    ]);
  } else if (part.isLost) {
    faults.push(["lost", { low: Math.max(landed.low, WORD_BITS), high: landed.high, glyph: GLYPHS.lost }]);
  }
  if (smearsTo !== undefined) faults.push(["sign smears", { low: landed.high, high: smearsTo, glyph: GLYPHS.smeared }]);
  for (const { landed: theirs } of parts.filter((other) => other !== part)) {
    const [low, high] = [Math.max(landed.low, theirs.low), Math.min(landed.high, theirs.high)];
    faults.push(["collides", { low, high, glyph: GLYPHS.collides }]);
  }
  return faults.filter(([, { low, high }]) => low < high);
}

function rowOf(part: AssemblyPart, parts: AssemblyPart[], isReported: boolean): string[] {
  const { origin, taken, meant, landed } = part;
  const width = Math.max(
    ...parts.map(({ meant: { low, high } }) => (high === Infinity ? Math.max(WORD_BITS, low + 8) : high)),
  );
  const faults = faultsOf(part, parts);
  const remark = [...new Set(faults.map(([words]) => words))].join(", ");
  return [
    taken ? `${origin} ${bitWords(taken)}` : origin,
    bitRange(meant),
    bitPicture(width, [{ ...landed, glyph: GLYPHS.taken }, ...faults.map(([, span]) => span)]),
    isReported && remark !== "" ? `${WARNING_MARK} ${remark}` : remark,
  ];
}

/** For a reported expression that is no assembly, often because it is not grouped as it reads. */
export function groupingHover(expression: PlainTopic, marks: readonly Mark[]): HoverContent | undefined {
  const own = marksIn(marks, [expression]);
  if (!own[0]) return undefined;
  return {
    title: capitalised(own[0].label),
    diagram: expression.text.includes("(") ? table([["runs as", expression.text]]) : [],
    warnings: sentencesOf(own),
  };
}
