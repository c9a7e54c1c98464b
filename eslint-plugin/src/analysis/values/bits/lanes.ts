import { isElement, type Node } from "../../syntax/ast";
import { applyOperator, exponentOf } from "../numbers/constants";
import { maskSpan, type Source, type Term, toBigInt } from "./terms";

/** A run of bits from one source, and where the code means it to land in the result. */
export interface Lane {
  source: Source;
  /** The lowest source bit taken. */
  from: number;
  /** Infinity where the source's width is unknown. */
  width: number;
  /** The result bit that `from` lands in, if shifts did not wrap. */
  to: number;
  /** A negative source fills the result with ones up to this bit. It is 0 for an unsigned lane. */
  signTo: number;
  isMasked: boolean;
  /** The 32-bit operation that drops bits of this lane. */
  lostAt?: Node;
  /** The shift by 32 or more that puts this lane elsewhere. */
  wrappedAt?: Node;
  /** The join at which this lane's sign spills over a higher one. */
  spillsAt?: Node;
  /** The operand that stands for this lane in the outermost expression, and the bits that the operand spans. */
  leaf: Node;
  leafWidth: number;
}

export interface Lanes {
  lanes: Lane[];
  constant: bigint;
  /** The 32-bit operation that takes an unsigned top bit for a sign. */
  wrapsAt?: Node;
  /** The operators that join lanes. */
  joins: string[];
}

/** Whether a lane comes from binary data, as opposed to any number. */
export function isData({ source }: Lane): boolean {
  return source.origin !== "value";
}

export function isKeptData(lane: Lane): boolean {
  return isData(lane) && !lane.lostAt;
}

/** Whether the code, and not just a type, says that a lane has bits all the way up. */
export function isFull({ source, isMasked, width }: Lane, isTiled: boolean): boolean {
  if (isMasked || (source.width === undefined && (width === 8 || (width === 16 && isTiled)))) return true;
  // A reader that is proven to give just so many bits.
  if (isTiled && source.node.type === "CallExpression" && source.integer?.max === 2 ** width - 1) return true;
  // The elements of a wide array are often small numbers, unless they are placed by their full width.
  return source.origin !== "value" && (width <= 8 || isTiled || !isElement(source.node));
}

/** What to put after a number to keep so many of its bits, unsigned. */
export function maskOf(width: number): string {
  return width === 32 ? ">>> 0" : `& 0x${(2 ** width - 1).toString(16)}`;
}

export function topOf(lane: Lane): number {
  return lane.to + lane.width;
}

/**
 * `assumed` gives the width to take for a source whose own is unknown.
 * Every property is set from the start, since objects of one shape are copied many times faster.
 */
export function lanesOf(term: Term, assumed: (source: Source) => number): Lanes {
  switch (term.kind) {
    case "constant":
      return { lanes: [], constant: toBigInt(term.value), wrapsAt: undefined, joins: [] };
    case "source": {
      const { source, node } = term;
      const width = source.width ?? assumed(source);
      const signTo = source.isSigned ? Infinity : 0;
      return {
        lanes: [
          {
            source,
            from: 0,
            width,
            to: 0,
            signTo,
            isMasked: false,
            lostAt: undefined,
            wrappedAt: undefined,
            spillsAt: undefined,
            leaf: node,
            leafWidth: width,
          },
        ],
        constant: 0n,
        wrapsAt: undefined,
        joins: [],
      };
    }
    case "alias":
      return asLeaf(lanesOf(term.inner, assumed), term.node);
    case "toBigInt":
    case "toNumber":
      return lanesOf(term.inner, assumed);
    case "operation":
      return operationLanes(term, lanesOf(term.left, assumed), lanesOf(term.right, assumed));
  }
}

function asLeaf(value: Lanes, leaf: Node): Lanes {
  const leafWidth = Math.max(0, ...value.lanes.map(topOf));
  return mapLanes(value, (lane) => ({ ...lane, leaf, leafWidth }));
}

function mapLanes(value: Lanes, map: (lane: Lane) => Lane): Lanes {
  return { ...value, lanes: value.lanes.map(map).filter(({ width }) => width > 0) };
}

function operationLanes(
  { node, operator, isBigInt, left: operand }: Term & { kind: "operation" },
  left: Lanes,
  right: Lanes,
): Lanes {
  const count = Number(right.constant);
  const asInt32 = (value: Lanes): Lanes => (isBigInt ? value : toInt32(value, node));
  switch (operator) {
    case "+":
      return joined(node, operator, left, right);
    case "|":
    case "^": {
      // `x | 0` asks for a signed result.
      const isCoercion = node.type === "BinaryExpression" && [node.left, node.right].some(isZero);
      const value = asInt32(joined(node, operator, left, right));
      return isCoercion ? withSignedTop(value, node) : value;
    }
    case "*": {
      const bits = exponentOf(right.constant) ?? 0;
      return moved(bits >= 32 ? withSignedTop(left, operand.node) : left, bits);
    }
    case "<<": {
      if (isBigInt) return moved(withSignedTop(left, operand.node), count);
      const shifted = moved(left, count);
      return asInt32(
        count < 32 ? shifted : mapLanes(shifted, (lane) => ({ ...lane, wrappedAt: lane.wrappedAt ?? node })),
      );
    }
    case ">>":
      return asLeaf(
        moved(isBigInt ? left : withSignedTop(toInt32(kept(left, 0, 32, false), node), node), -count),
        node,
      );
    case ">>>": {
      const unsigned = { ...kept(left, 0, 32, false), wrapsAt: undefined };
      return count === 0 ? unsigned : asLeaf(moved(unsigned, -count), node);
    }
    case "//":
      return asLeaf(moved(left, -(exponentOf(right.constant) ?? 0)), node);
    case "%":
      return asLeaf({ ...kept(left, 0, exponentOf(right.constant) ?? 0, true), wrapsAt: undefined }, node);
    default: {
      const { low, high } = maskSpan(right.constant, isBigInt) ?? { low: 0, high: 0 };
      return asLeaf(asInt32(kept(left, low, high, true)), node);
    }
  }
}

function joined(node: Node, operator: string, left: Lanes, right: Lanes): Lanes {
  const withSpills = (own: Lanes, other: Lanes): Lane[] =>
    own.lanes.map((lane) => {
      const spills = other.lanes.some(({ to }) => to >= topOf(lane) && to < lane.signTo);
      return spills ? { ...lane, spillsAt: lane.spillsAt ?? node } : lane;
    });
  const isJoin = left.lanes.length > 0 && right.lanes.length > 0;
  return {
    lanes: [...withSpills(left, right), ...withSpills(right, left)],
    constant: toBigInt(applyOperator(operator, left.constant, right.constant) ?? 0n),
    wrapsAt: left.wrapsAt ?? right.wrapsAt,
    joins: [...new Set([...left.joins, ...right.joins, ...(isJoin ? [operator] : [])])],
  };
}

function toInt32(value: Lanes, node: Node): Lanes {
  const result = mapLanes(value, (lane) =>
    topOf(lane) > 32 && lane.width !== Infinity ? { ...lane, lostAt: lane.lostAt ?? node } : lane,
  );
  const wraps = result.lanes.some(
    (lane) => lane.to < 32 && topOf(lane) >= 32 && lane.width !== Infinity && lane.signTo <= topOf(lane),
  );
  return { ...result, wrapsAt: wraps ? node : undefined };
}

/** Where a wrapped value is used as a signed one on purpose, its top lane is a signed lane. */
function withSignedTop(value: Lanes, leaf: Node): Lanes {
  if (!value.wrapsAt || value.lanes.some((lane) => topOf(lane) > 32)) return value;
  return {
    ...mapLanes(value, (lane) => (topOf(lane) === 32 ? { ...lane, signTo: Infinity, leaf, leafWidth: 32 } : lane)),
    wrapsAt: undefined,
  };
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
    return {
      ...lane,
      from: lane.from + to - lane.to,
      to,
      width: top - to,
      signTo,
      isMasked,
      lostAt: top > 32 ? lane.lostAt : undefined,
    };
  });
  return high === Infinity
    ? lanes
    : { ...lanes, constant: value.constant & ((1n << BigInt(high)) - (1n << BigInt(low))) };
}

function isZero(node: Node): boolean {
  return node.type === "Literal" && node.value === 0;
}
