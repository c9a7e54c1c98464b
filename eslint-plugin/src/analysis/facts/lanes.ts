import { fact } from "../graph/fact";
import { isBigInt } from "../graph/kinds/storage";
import { isSpeltAt, sliceOf } from "../graph/match";
import { applyOperator, exponentOf, isNumeric, JOINS, maskSpan, type Numeric, toBigInt } from "../graph/operators";
import { numericOf, plain } from "../graph/plain";
import { resultOf } from "../graph/summaries";
import type { Operation, Point, Value } from "../graph/values";
import { isWithin } from "../integers/integer";
import type { Node } from "../syntax/ast";
import { asConstant, linearOf } from "./linear";
import { guardsOn } from "./narrowing";
import { rangeAt, rangeOf } from "./range";
import { type Source, sourceAt } from "./sources";
import { writtenOut } from "./unrolling";

/** A run of bits from one source, and where the code means it to land in the result. */
export interface Lane {
  readonly source: Source;
  /** The lowest source bit taken. */
  readonly from: number;
  /** Infinity where the source's width is unknown. */
  readonly width: number;
  /** The result bit that `from` lands in, if shifts did not wrap. */
  readonly to: number;
  /** A negative source fills the result with ones up to this bit. It is 0 for an unsigned lane. */
  readonly signTo: number;
  readonly isMasked: boolean;
  /** The 32-bit operation that drops bits of this lane. */
  readonly lostAt: Operation | undefined;
  /** The shift by 32 or more that puts this lane elsewhere. */
  readonly wrappedAt: Operation | undefined;
  /** The join at which this lane's sign spills over a higher one. */
  readonly spillsAt: Operation | undefined;
  /** The operand that stands for this lane in the outermost expression: its spelling, its value and the bits that it spans. */
  readonly leaf: Node;
  readonly leafValue: Value;
  readonly leafWidth: number;
}

export interface Lanes {
  readonly lanes: readonly Lane[];
  readonly constant: bigint;
  /** The 32-bit operation that takes an unsigned top bit for a sign. */
  readonly wrapsAt: Operation | undefined;
  /** The operators that join lanes. */
  readonly joins: readonly string[];
}

/** Whether a lane comes from binary data, as opposed to any number. */
export function isData({ source }: Lane): boolean {
  return source.origin !== "value";
}

export function isKeptData(lane: Lane): boolean {
  return isData(lane) && !lane.lostAt;
}

export function topOf(lane: Lane): number {
  return lane.to + lane.width;
}

/** A part of unknown width is taken for a byte, so its width alone is never held against it. */
export function widthOf({ source, isMasked, from, width }: Lane): number {
  return source.width === undefined && !isMasked && from < 8 ? 8 - from : width;
}

/** Negative where the two overlap. */
export function gapBetween(low: Lane, high: Lane): number {
  return high.to - low.to - widthOf(low);
}

/** A value of more lanes than this is one source, so that a chain which uses each value twice costs nothing. */
const MAX_LANES = 48;
const MAX_COUNT = 256;

export const TRACINGS = {
  asKnown: tracing(() => Infinity),
  allBytes: tracing(() => 8),
  elementBytes: tracing(({ origin }) => (origin === "element" ? 8 : Infinity)),
  allWords: tracing(() => 16),
};

/** Traces bits, taking each source of unknown width to be as wide as `assumed` says. */
function tracing(assumed: (source: Source) => number): Trace {
  const whole = (source: Source): Lanes => {
    const { value: leafValue, node: leaf, isSigned, width = assumed(source) } = source;
    // Written out, since an object that is made by spreading two others is many times slower to make and to copy.
    const lane: Lane = {
      source,
      from: 0,
      width,
      to: 0,
      signTo: isSigned ? Infinity : 0,
      isMasked: false,
      lostAt: undefined,
      wrappedAt: undefined,
      spillsAt: undefined,
      leaf,
      leafValue,
      leafWidth: width,
    };
    return { ...NO_LANES, lanes: [lane] };
  };

  const lanesAt = (given: Value, at: Point, node = given.node): Lanes => {
    const value = plain(given);
    const constant = wholeConstantOf(value);
    if (constant !== undefined) return { ...NO_LANES, constant: toBigInt(constant) };
    const inner = traced(value);
    // What a guard has left of a value says more than how it was made.
    if (!inner || (guardsOn(value, at).length > 0 && !isWithin(rangeOf(value), rangeAt(value, at)))) {
      const isRead = value.kind === "load" || value.kind === "call";
      const source = whole(sourceAt(value, at, isRead ? value.node : node));
      return isSpeltAt(value, node) ? source : asLeaf(source, value, node);
    }
    return isSpeltAt(value, node) && value.kind !== "call" && value.kind !== "final"
      ? inner
      : asLeaf(inner, value, node);
  };

  const traced = fact<Value, Lanes | undefined>(undefined, (value) => {
    const found = lanesOfParts(value, lanesAt);
    return found && found.lanes.length <= MAX_LANES ? found : undefined;
  });
  return lanesAt;
}

const NO_LANES: Lanes = { lanes: [], constant: 0n, wrapsAt: undefined, joins: [] };

/** Only in a pass that is written out is a count likely to be a sum whose unknowns cancel. */
function wholeConstantOf(value: Value): Numeric | undefined {
  const constant =
    numericOf(value) ?? (value.copied && value.kind === "operation" ? asConstant(linearOf(value)) : undefined);
  return typeof constant === "bigint" || Number.isInteger(constant) ? constant : undefined;
}

type Trace = (value: Value, at: Point, node?: Node) => Lanes;

function lanesOfParts(value: Value, trace: Trace): Lanes | undefined {
  switch (value.kind) {
    case "operation":
      return lanesOfOperation(value, trace);
    case "unary": {
      const { operator, operand, operandNode, at } = value;
      if (operator === "Number" || operator === "BigInt") return trace(operand, at, operandNode);
      const quotient = operator === "floor" || operator === "trunc" ? plain(operand) : undefined;
      const bits =
        quotient?.kind === "operation" && quotient.operator === "/" ? exponentOf(numericOf(quotient.right)) : undefined;
      if (quotient?.kind !== "operation" || bits === undefined) return undefined;
      return asLeaf(moved(trace(quotient.left, at, quotient.leftNode), -bits), value, value.node);
    }
    case "final":
    case "load": {
      const result = writtenOut(value);
      return result && trace(result, value.at);
    }
    case "call": {
      // What a reader gives is one source. A helper that only computes is part of the expression.
      const result = resultOf(value);
      const isCopy = (part: Value): boolean => part.copied !== undefined && part.node === value.node;
      const parts =
        result && result.kind !== "load" ? sliceOf([result], (part) => (isCopy(part) ? undefined : [])) : [];
      const isReader = parts.some(
        (part) => isCopy(part) && part.kind !== "operation" && part.kind !== "unary" && part.kind !== "constant",
      );
      return result && parts.length > 0 && !isReader ? trace(result, value.at) : undefined;
    }
    default:
      return undefined;
  }
}

function lanesOfOperation(operation: Operation, trace: Trace): Lanes | undefined {
  const { operator, left, right, leftNode, rightNode, at } = operation;
  if (JOINS.has(operator)) return lanesOfJoin(operation, trace);
  if (!PLACING.includes(operator)) return undefined;
  const isSwapped = (operator === "&" || operator === "*") && wholeConstantOf(right) === undefined;
  const amount = wholeConstantOf(isSwapped ? left : right);
  if (amount === undefined) return undefined;
  const [operand, node] = isSwapped ? [right, rightNode] : [left, leftNode];
  const isWide = typeof amount === "bigint";
  const asInt32 = (lanes: Lanes): Lanes => (isWide ? lanes : toInt32(lanes, operation));
  const asPart = (lanes: Lanes): Lanes => asLeaf(lanes, operation, operation.node);

  if (operator === "&") {
    const span = maskSpan(amount, isWide);
    return span && asPart(asInt32(kept(trace(operand, at, node), span.low, span.high, true)));
  }
  const count = operator === "*" || operator === "%" ? exponentOf(amount) : Number(amount);
  if (count === undefined || !Number.isInteger(count) || count < 0 || count > MAX_COUNT) return undefined;
  const lanes = trace(operand, at, node);
  switch (operator) {
    case "*":
      return moved(count >= 32 ? withSignedTop(lanes, operand, node) : lanes, count);
    case "%":
      return asPart({ ...kept(lanes, 0, count, true), wrapsAt: undefined });
    case "<<": {
      if (isWide) return moved(withSignedTop(lanes, operand, node), count);
      const wrapping = (lane: Lane): Lane => ({ ...lane, wrappedAt: lane.wrappedAt ?? operation });
      return asInt32(count < 32 ? moved(lanes, count) : mapLanes(moved(lanes, count), wrapping));
    }
    case ">>": {
      const word = isWide ? lanes : withSignedTop(asInt32(kept(lanes, 0, 32, false)), operation, operation.node);
      return asPart(moved(word, -count));
    }
    default: {
      const unsigned = { ...kept(lanes, 0, 32, false), wrapsAt: undefined };
      return count === 0 ? unsigned : asPart(moved(unsigned, -count));
    }
  }
}

const PLACING = ["<<", ">>", ">>>", "*", "&", "%"];

function lanesOfJoin(operation: Operation, trace: Trace): Lanes | undefined {
  const { operator, left, right, leftNode, rightNode, at } = operation;
  const constants = [left, right].map((side) => (side.kind === "constant" ? side.value : numericOf(side)));
  const isOtherConstant = (value: unknown, side: Value): boolean =>
    isNumeric(value) ? !Number.isInteger(Number(value)) : side.kind === "constant";
  // Text, a fraction and a complement are no parts.
  if (isOtherConstant(constants[0], left) || isOtherConstant(constants[1], right)) return undefined;
  if (operator === "^" && constants.includes(-1)) return undefined;
  const lanes = joined(operation, trace(left, at, leftNode), trace(right, at, rightNode));
  if (operator === "+" || isBigInt(operation)) return lanes;
  // `x | 0` asks for a signed result. A total that starts as 0 does not.
  const isCoercion = [left, right].some(
    (side, index) => constants[index] === 0 && isSpeltAt(side, index ? rightNode : leftNode),
  );
  const word = toInt32(lanes, operation);
  return isCoercion ? withSignedTop(word, operation, operation.node) : word;
}

function asLeaf(value: Lanes, leafValue: Value, leaf: Node): Lanes {
  const leafWidth = Math.max(0, ...value.lanes.map(topOf));
  return mapLanes(value, (lane) => ({ ...lane, leaf, leafValue, leafWidth }));
}

function mapLanes(value: Lanes, map: (lane: Lane) => Lane): Lanes {
  return { ...value, lanes: value.lanes.map(map).filter(({ width }) => width > 0) };
}

function joined(operation: Operation, left: Lanes, right: Lanes): Lanes {
  const { operator } = operation;
  const withSpills = (own: Lanes, other: Lanes): Lane[] =>
    own.lanes.map((lane) => {
      const spills = other.lanes.some(({ to }) => to >= topOf(lane) && to < lane.signTo);
      return spills ? { ...lane, spillsAt: lane.spillsAt ?? operation } : lane;
    });
  const isJoin = left.lanes.length > 0 && right.lanes.length > 0;
  return {
    lanes: [...withSpills(left, right), ...withSpills(right, left)],
    constant: toBigInt(applyOperator(operator, left.constant, right.constant) ?? 0n),
    wrapsAt: left.wrapsAt ?? right.wrapsAt,
    joins: [...new Set([...left.joins, ...right.joins, ...(isJoin ? [operator] : [])])],
  };
}

function toInt32(value: Lanes, operation: Operation): Lanes {
  const result = mapLanes(value, (lane) =>
    topOf(lane) > 32 && lane.width !== Infinity ? { ...lane, lostAt: lane.lostAt ?? operation } : lane,
  );
  const wraps = result.lanes.some(
    (lane) => lane.to < 32 && topOf(lane) >= 32 && lane.width !== Infinity && lane.signTo <= topOf(lane),
  );
  return { ...result, wrapsAt: wraps ? operation : undefined };
}

/** Where a wrapped value is used as a signed one on purpose, its top lane is a signed lane. */
function withSignedTop(value: Lanes, leafValue: Value, leaf: Node): Lanes {
  if (!value.wrapsAt || value.lanes.some((lane) => topOf(lane) > 32)) return value;
  const signed = (lane: Lane): Lane =>
    topOf(lane) === 32 ? { ...lane, signTo: Infinity, leaf, leafValue, leafWidth: 32 } : lane;
  return { ...mapLanes(value, signed), wrapsAt: undefined };
}

function moved(value: Lanes, count: number): Lanes {
  const lanes = mapLanes(value, (lane) => ({
    ...lane,
    to: lane.to + count,
    signTo: lane.signTo && lane.signTo + count,
  }));
  return { ...(count < 0 ? kept(lanes, 0, Infinity, false) : lanes), constant: value.constant << BigInt(count) };
}

/** Only the result bits from `low` up to `high`. */
function kept(value: Lanes, low: number, high: number, isMask: boolean): Lanes {
  const lanes = mapLanes(value, (lane) => {
    const to = Math.max(lane.to, low);
    const top = Math.min(topOf(lane), high);
    const signTo = Math.min(lane.signTo, high) > topOf(lane) ? Math.min(lane.signTo, high) : 0;
    const isMasked = lane.isMasked || isMask;
    const lostAt = top > 32 ? lane.lostAt : undefined;
    return { ...lane, from: lane.from + to - lane.to, to, width: top - to, signTo, isMasked, lostAt };
  });
  if (high === Infinity) return lanes;
  return { ...lanes, constant: value.constant & ((1n << BigInt(high)) - (1n << BigInt(low))) };
}
