import { wordSet } from "../../collections";
import { exponentOf } from "../../graph/operators";
import { calculate } from "../data/calculate";
import {
  constant,
  constantPart,
  FALSE,
  MAX_WEIGHT,
  minus,
  newKey,
  numberIn,
  partsOf,
  plus,
  readsOf,
  sumOf,
  termOf,
  times,
  TRUE,
  unknown,
} from "./terms";
import { bytesIn, isSame, isTerm, type Term, type Value } from "./values";

/** A longer constant is of no use as a tag or a name, and doubling one in a loop would be dear. */
const MAX_TEXT_LENGTH = 256;

const GIVE_BOOLEANS = wordSet("=== < <= ! && ||");
const KEEP_LOW_BITS = wordSet("& % floor trunc Number BigInt");

/** Undefined where it depends on the input. */
export function truthOf(value: Value): boolean | undefined {
  if (!isTerm(value)) return true;
  return value.kind === "constant" ? Boolean(value.value) : undefined;
}

export function isBoolean(term: Term): boolean {
  return term.kind === "operation" && GIVE_BOOLEANS.has(term.operator);
}

/** One of `calculate`'s operators. */
export function apply(operator: string, ...operands: Term[]): Term {
  if (operands.every((operand) => operand.kind === "constant")) {
    const value = calculate(
      operator,
      operands.map((operand) => operand.value ?? undefined),
    );
    return value === undefined || String(value).length > MAX_TEXT_LENGTH ? unknown() : constant(value);
  }
  const weight = operands.reduce((total, operand) => total + operand.weight, 1);
  if (weight > MAX_WEIGHT) return unknown();
  const key = `${operator}(${operands.map((operand) => operand.key).join()})`;
  return {
    kind: "operation",
    key,
    weight,
    reads: readsOf(operands),
    type: typeOf(operator, operands),
    operator,
    operands,
  };
}

function typeOf(operator: string, operands: Term[]): Term["type"] {
  if (operator === "concat" || operator === "fromCharCode") return "text";
  if (operator === "Number" || GIVE_BOOLEANS.has(operator)) return undefined;
  return operator === "BigInt" || operands.some(({ type }) => type === "bigint") ? "bigint" : undefined;
}

export function not(value: Value): Term {
  const truth = truthOf(value);
  if (truth !== undefined) return constant(!truth);
  const term = termOf(value);
  return term.kind === "operation" && term.operator === "!" ? termOf(term.operands[0]) : apply("!", term);
}

export function areOpposite(a: Term, b: Term): boolean {
  const negates = (x: Term, y: Term) => x.kind === "operation" && x.operator === "!" && x.operands[0]?.key === y.key;
  return negates(a, b) || negates(b, a);
}

export function allOf(terms: readonly Term[]): Term {
  return terms.length === 0 ? TRUE : terms.reduce((a, b) => apply("&&", a, b));
}

/** One of JavaScript's binary operators. */
export function operate(operator: string, left: Value, right: Value): Term {
  if (operator === "!==" || operator === "!=") return not(equals(left, right, operator === "!="));
  if (operator === "===" || operator === "==") return equals(left, right, operator === "==");
  if (!isTerm(left) || !isTerm(right) || operator === "in" || operator === "instanceof") return unknown();
  if (operator === ">") return operate("<", right, left);
  if (operator === ">=") return operate("<=", right, left);
  if (operator === "+" && (left.type === "text" || right.type === "text")) return concatenate(left, right);
  if (left.type ?? right.type) return sliced(apply(operator, left, right), operator, left, right);
  return sliced(linear(operator, left, right) ?? apply(operator, left, right), operator, left, right);
}

/** A function of one number, such as `floor`. */
export function convert(name: string, operand: Term): Term {
  const isWhole = operand.kind === "read" && operand.access.scalar?.kind !== "float" && !operand.type;
  if (isWhole && KEEP_LOW_BITS.has(name) && name !== "BigInt") return operand;
  return sliced(apply(name, operand), name, operand, TRUE);
}

function linear(operator: string, left: Term, right: Term): Term | undefined {
  const [a, b] = [numberIn(left), numberIn(right)];
  if (left.kind === "constant" && right.kind === "constant") return undefined;
  if (operator === "+") return plus(left, right);
  if (operator === "-") return minus(left, right);
  if (operator === "*") return a === undefined ? (b === undefined ? undefined : times(left, b)) : times(right, a);
  if (operator === "/" && b) return exactQuotient(left, b);
  const difference = operator === "<" || operator === "<=" ? numberIn(minus(left, right)) : undefined;
  return difference === undefined ? undefined : constant(operator === "<" ? difference < 0 : difference <= 0);
}

function exactQuotient(term: Term, divisor: number): Term | undefined {
  const [fixed, parts] = [constantPart(term), partsOf(term)];
  if (fixed % divisor !== 0 || parts.some(([, factor]) => factor % divisor !== 0)) return undefined;
  return sumOf(
    fixed / divisor,
    parts.map(([atom, factor]) => [atom, factor / divisor]),
  );
}

/** Notes which bits of its left operand a new term holds, so that the bytes of one value can be told later. */
function sliced(result: Term, operator: string, left: Term, right: Term): Term {
  if (right.kind !== "constant" || (result.kind !== "constant" && result.kind !== "operation")) return result;
  const shift = shiftBy(operator, Number(right.value));
  if (shift === undefined) return result;
  return { ...result, slice: { source: left.slice?.source ?? left, shift: (left.slice?.shift ?? 0) + shift } };
}

function shiftBy(operator: string, operand: number): number | undefined {
  if (operator === ">>" || operator === ">>>") return operand;
  if (operator === "/") return Number.isInteger(operand) ? exponentOf(operand) : undefined;
  return KEEP_LOW_BITS.has(operator) || (operator === "|" && operand === 0) ? 0 : undefined;
}

function equals(left: Value, right: Value, isLoose: boolean): Term {
  if (left.kind === "constant" && right.kind === "constant") {
    const areNullish = left.value == null && right.value == null;
    if (!isLoose || typeof left.value === typeof right.value) return constant(left.value === right.value);
    return left.value == null || right.value == null ? constant(areNullish) : unknown();
  }
  if (left.kind === "constant") return equals(right, left, isLoose);
  if (left === right) return TRUE;
  if (right.kind !== "constant") return apply("===", termOf(left), termOf(right));
  if (!isTerm(left)) return FALSE;
  if (right.value == null && (left.kind === "sum" || left.kind === "read")) return FALSE;
  if (left.kind === "choice" && left.yes.kind === "constant" && left.no.kind === "constant") {
    return termOf(choose(left.test, equals(left.yes, right, isLoose), equals(left.no, right, isLoose)));
  }
  return apply("===", left, right);
}

function concatenate(left: Term, right: Term): Term {
  if (left.key === '""' && right.type === "text") return right;
  if (right.key === '""' && left.type === "text") return left;
  return apply("concat", left, right);
}

/** `test ? yes : no`. */
export function choose(test: Term, yes: Value, no: Value): Value {
  const truth = truthOf(test);
  if (truth !== undefined || isSame(yes, no)) return truth === false ? no : yes;
  if (test.kind === "operation" && test.operator === "!") return choose(not(test), no, yes);
  if (isBoolean(test) && isSame(yes, TRUE) && isSame(no, FALSE)) return test;
  if (isSame(yes, FALSE) && isSame(no, TRUE)) return not(test);
  return (
    givenOrDefault(test, yes, no) ?? olderBuffer(yes, no) ?? withCommonPart(test, yes, no) ?? choice(test, yes, no)
  );
}

/** `offset || 0` is the offset, and `bytes ?? allocate()` is followed as the bytes. */
function givenOrDefault(test: Term, yes: Value, no: Value): Value | undefined {
  const isDefault = (value: Value) => numberIn(value) === 0 || value.kind === "bytes" || isPlainObject(value);
  if (isSame(test, yes) && isDefault(no)) return yes;
  const [tested, other] = test.kind === "operation" && test.operator === "===" ? test.operands : [];
  const isMissing = other?.kind === "constant" && other.value == null;
  return isMissing && tested && isSame(tested, no) && isDefault(yes) ? no : undefined;
}

function isPlainObject(value: Value): boolean {
  return value.kind === "instance" && !value.code && value.members.size === 0;
}

/** A buffer that one branch swaps for a new one, as a writer does when it grows, keeps its layout. */
function olderBuffer(yes: Value, no: Value): Value | undefined {
  const replaces = (fresh: Value, old: Value) =>
    fresh.kind === "bytes" && fresh.memory.replaces?.has(bytesIn(old)?.memory);
  return replaces(yes, no) ? no : replaces(no, yes) ? yes : undefined;
}

/** `at + 4` or `at` is `at + (4 or 0)`, which keeps a long run of optional fields small. */
function withCommonPart(test: Term, yes: Value, no: Value): Term | undefined {
  if (!isTerm(yes) || !isTerm(no) || (yes.kind !== "sum" && no.kind !== "sum")) return undefined;
  const common = partsOf(yes).filter(([atom, factor]) =>
    partsOf(no).some(([other, its]) => other.key === atom.key && its === factor),
  );
  if (common.length === 0) return undefined;
  const shared = sumOf(0, common);
  return plus(shared, choice(test, minus(yes, shared), minus(no, shared)));
}

function choice(test: Term, yes: Value, no: Value): Term {
  const areTerms = isTerm(yes) && isTerm(no);
  const weight = test.weight + (isTerm(yes) ? yes.weight : 1) + (isTerm(no) ? no.weight : 1);
  if (weight > MAX_WEIGHT) return unknown();
  const key = areTerms ? `?(${test.key},${yes.key},${no.key})` : newKey();
  const type = areTerms ? (yes.type ?? no.type) : undefined;
  return { kind: "choice", key, weight, reads: readsOf([test, yes, no]), type, test, yes, no };
}
