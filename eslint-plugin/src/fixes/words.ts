import { groupBy } from "../analysis/collections";
import type { Assembly } from "../analysis/facts/assemblies";
import { type Lane, topOf } from "../analysis/facts/lanes";
import { packingOf } from "../analysis/facts/packing";
import { rangeAt } from "../analysis/facts/range";
import type { Analysis } from "../analysis/file";
import { isBigInt } from "../analysis/graph/kinds/storage";
import { numericOf } from "../analysis/graph/plain";
import { maskOf } from "../analysis/numerals";
import { contains, isElement, unwrap } from "../analysis/syntax/ast";
import { hasFraction } from "./arithmetic";
import { isRepeatable } from "./assemblies";
import { hasComments, replace, type Rewrite } from "./edits";
import { powerOfTwo } from "./file-style";
import { ARGUMENT, needsParentheses, precedenceOf, PRIMARY, textOf, unbracketed } from "./operands";
import { type Part, partsOf } from "./parts";

// A join of up to 64 bits as two 32-bit words, each of which bit operators can join.

const OPERAND = precedenceOf("**");

/** A part, with the mask that keeps its sign from spilling within its word. */
interface WordPart extends Part {
  mask?: string;
}

interface Words {
  high: WordPart[];
  low: WordPart[];
  /** Which word the source evaluates first, where the parts may not change places. */
  first?: "high" | "low";
}

function wordsOf(file: Analysis, join: Assembly): Words | undefined {
  const { node, lanes, loop } = join;
  const isOneExpression = !loop && node.type === "BinaryExpression";
  if (!isOneExpression || !join.isDisjoint || isBigInt(join.join) || hasComments(file, ...node.range)) return undefined;
  const fitsWord = (lane: Lane): boolean =>
    lane.width === Infinity ? lane.to <= 32 : topOf(lane) <= (lane.to < 32 ? 32 : 64);
  const parts = partsOf(file, node).map((part) => ({ ...part, mask: maskFor(join, part) }));
  const isOwnPart = ({ value, shift }: Part): boolean => {
    const own = packingOf(value).lanes;
    const straddles = shift < 32 && own.some(({ to }) => shift + to >= 32);
    return numericOf(value) === undefined && !straddles && !own.some(({ lostAt, wrappedAt }) => lostAt ?? wrappedAt);
  };
  const isHigh = ({ shift }: Part): boolean => shift >= 32;
  const byWord = groupBy(parts, isHigh);
  const [high, low] = [byWord.get(true), byWord.get(false)];
  if (!high || !low || !lanes.every(fitsWord) || !parts.every(isOwnPart)) return undefined;
  const words = { high: high.map((part) => ({ ...part, shift: part.shift - 32 })), low: [...low] };
  if (parts.every((part) => isRepeatable(file, unwrap(part.node)))) return words;
  if (parts.slice(0, high.length).every(isHigh)) return { ...words, first: "high" };
  return parts.slice(low.length).every(isHigh) ? { ...words, first: "low" } : undefined;
}

function maskFor({ lanes }: Assembly, { node }: Part): string | undefined {
  const lane = lanes.slice(0, -1).find(({ leaf, signTo }) => signTo > 0 && contains(node, leaf));
  return lane && topOf(lane) % 32 !== 0 ? maskOf(lane.leafWidth) : undefined;
}

/** The part that makes up a word by itself. */
function loneOf([part, other]: Part[]): Part | undefined {
  return part?.shift === 0 && !other ? part : undefined;
}

function joined(file: Analysis, word: WordPart[], precedence: number): string {
  const lone = loneOf(word);
  if (lone) return textOf(file, lone.node, precedence);
  const placed = word.map(({ node, shift, mask }) => {
    const operand = mask ? `(${textOf(file, node, OPERAND)} ${mask})` : textOf(file, node, OPERAND);
    return shift === 0 ? operand : `(${operand} << ${shift})`;
  });
  return precedence > ARGUMENT && word.length > 1 ? `(${placed.join(" | ")})` : placed.join(" | ");
}

function highWord(file: Analysis, join: Assembly, word: Part[], asSigned: boolean, precedence: number): string {
  const lone = loneOf(word);
  if (lone && hasFraction(lone.value)) return `Math.trunc(${textOf(file, lone.node)})`;
  const goesNegative = lone ? packingOf(lone.value).wrapsAt !== undefined : join.width === 64;
  if (!goesNegative || asSigned || join.lanes.at(-1)?.signTo) return joined(file, word, precedence);
  const unsigned = `${joined(file, word, OPERAND)} >>> 0`;
  return precedence > ARGUMENT ? `(${unsigned})` : unsigned;
}

/** Sign extension from the top of a high word that is not full is left to a helper that reads memory. */
function canShowSign({ width, lanes }: Assembly): boolean {
  return width >= 64 || lanes.at(-1)?.signTo !== 0;
}

/** `joinWords(high, low)`, which throws where the sum would be rounded. */
export function asJoinedWords(file: Analysis, join: Assembly, asSigned = false): Rewrite | undefined {
  const words = wordsOf(file, join);
  if (!words || words.first === "low" || (asSigned && !canShowSign(join))) return undefined;
  const operands = `${highWord(file, join, words.high, asSigned, ARGUMENT)}, ${joined(file, words.low, ARGUMENT)}`;
  return (helper) => [...unbracketed(file, join.node), replace(join.node, `${helper("joinWords")}(${operands})`)];
}

/** `high * 2 ** 32 + (low >>> 0)`, which is exact up to 53 bits. */
export function asSumOfWords(file: Analysis, join: Assembly, asSigned = false): Rewrite | undefined {
  const words = wordsOf(file, join);
  if (!words || (asSigned && !canShowSign(join))) return undefined;
  const [top, bottom] = [loneOf(words.high), loneOf(words.low)];
  const topLane = join.lanes.at(-1);
  // A byte past the end counted as 0 under a bit operator, and would make a product NaN.
  const isBareByte = top && isElement(unwrap(top.node)) && topLane?.width === 8;
  const factor = isBareByte
    ? `(${textOf(file, top.node, PRIMARY)} ${topLane.signTo === 0 ? "& 0xff" : "| 0"})`
    : highWord(file, join, words.high, asSigned, OPERAND);
  const high = `${factor} * ${powerOfTwo(file, 32)}`;
  const isUnsigned = bottom && !isElement(unwrap(bottom.node)) && rangeAt(bottom.value, join.at).min >= 0;
  const low = isUnsigned ? joined(file, words.low, OPERAND) : `(${joined(file, words.low, OPERAND)} >>> 0)`;
  const startsLow = (words.low[0]?.node.range[0] ?? 0) < (words.high[0]?.node.range[0] ?? 0);
  const sum = startsLow ? `${low} + ${high}` : `${high} + ${low}`;
  return () => [replace(join.node, needsParentheses(file, join.node) ? `(${sum})` : sum)];
}
