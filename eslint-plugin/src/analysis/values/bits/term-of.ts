import type { TSESTree } from "@typescript-eslint/utils";
import { only, wordSet } from "../../collections";
import { type Analysis, query } from "../../file";
import { isWithin } from "../../integers/integer";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { reachingWrites } from "../../program/reaching";
import { contains, isElement, nameOf, type Node, unwrap } from "../../syntax/ast";
import { isJoin, type Operation, operationOf } from "../../syntax/operations";
import { exponentOf, type Numeric, numericOf } from "../numbers/constants";
import { guardsAt } from "../numbers/guards";
import { integerOf, isBigInt } from "../numbers/integer-of";
import { itemOnPass } from "./items";
import { narrowedSource, sourceOf } from "./sources";
import { fieldDefinitionOf } from "./steps";
import { evaluate, maskSpan, named, type Term } from "./terms";
import { constantOnPass, type Pass, termAfterLoop, unrolled } from "./unrolling";

/** A larger term is treated as one opaque value, so that a chain which uses each value twice costs nothing. */
const MAX_TERM_SIZE = 256;
const PLACING_OPERATORS = wordSet("<< >> >>> * & % //");
const MODELLED_CALLS = wordSet("BigInt Number floor trunc pow");

export function termOf(file: Analysis, wrapped: Node): Term {
  const node = unwrap(wrapped);
  return cachedTerm(file, node) ?? opaque(node);
}

function opaque(node: Node): Term {
  const source = { key: `@${node.range.join("-")}`, node, isSigned: false, origin: "value" } as const;
  return { kind: "source", node, size: 1, source };
}

const cachedTerm = query(
  undefined,
  (file, node: Node): Term | undefined => unrolled(file, node)?.term ?? build(file, node),
);

/** The term of an expression as it stands on one pass of a loop. */
export function operand(file: Analysis, wrapped: Node, pass?: Pass): Term {
  if (!pass) return termOf(file, wrapped);
  const node = unwrap(wrapped);
  if (pass.built.size > MAX_TERM_SIZE) return opaque(node);
  let term = pass.built.get(node);
  if (!term) {
    pass.built.set(node, opaque(node));
    pass.built.set(node, (term = build(file, node, pass)));
  }
  return term;
}

function constant(node: Node, value: Numeric): Term {
  return { kind: "constant", node, size: 1, value };
}

function build(file: Analysis, node: Node, pass?: Pass): Term {
  const value = numericOf(file, node) ?? (pass && constantOnPass(file, node, pass));
  if (value !== undefined && Number.isFinite(Number(value))) return constant(node, value);
  const operation = operationOf(node);
  let term: Term | undefined;
  if (operation) term = operationTerm(file, operation, pass);
  else if (node.type === "AssignmentExpression" && node.operator === "=")
    term = alias(node, operand(file, node.right, pass));
  else if (node.type === "CallExpression") term = callTerm(file, node, pass);
  else if (node.type === "UnaryExpression" && node.operator === "+")
    term = conversion("toNumber", node, operand(file, node.argument, pass));
  else if (node.type === "Identifier" || (node.type === "MemberExpression" && !isElement(node)))
    term = nameTerm(file, node, pass);
  return term && term.size <= MAX_TERM_SIZE
    ? term
    : { kind: "source", node, size: 1, source: sourceOf(file, node, pass) };
}

function alias(node: Node, inner: Term): Term {
  return { kind: "alias", node, inner, size: inner.size + 1 };
}

function conversion(kind: "toBigInt" | "toNumber", node: Node, inner: Term): Term {
  return folded({ kind, node, inner, size: inner.size + 1 }, inner);
}

function folded(term: Term, ...operands: Term[]): Term {
  return operands.every(({ kind }) => kind === "constant")
    ? constant(
        term.node,
        evaluate(term, () => 0n),
      )
    : term;
}

function operationTerm(
  file: Analysis,
  { node, operator, left: a, right: b }: Operation,
  pass?: Pass,
): Term | undefined {
  // Outside a loop, only a constant operand can make these part of the model, and that is cheap to rule out.
  const needsConstant = !pass && !isJoin(operator);
  if (needsConstant && (!PLACING_OPERATORS.has(operator) || (numericOf(file, b) ?? numericOf(file, a)) === undefined))
    return undefined;
  const [left, right] = [operand(file, a, pass), operand(file, b, pass)];
  const term: Term = {
    kind: "operation",
    node,
    operator,
    left,
    right,
    isBigInt: showsBigInt(right) ?? showsBigInt(left) ?? isBigInt(file, node),
    size: left.size + right.size + 1,
  };
  if (left.kind === "constant" && right.kind === "constant") return folded(term, left, right);
  if (isFraction(left) || isFraction(right) || mixesTypes(left, right)) return undefined;
  const [first, second] = [left, right].map((side) => (side.kind === "constant" ? side.value : undefined));
  switch (operator) {
    case "|":
    case "^":
    case "+":
      return term;
    case "<<":
    case ">>":
    case ">>>":
      return Number.isInteger(Number(second)) && Number(second) >= 0 && Number(second) <= 256 ? term : undefined;
    case "*":
    case "&": {
      const fixedSide = second ?? first;
      const isModelled =
        operator === "*" ? exponentOf(fixedSide) !== undefined : maskSpan(fixedSide ?? 0, term.isBigInt);
      return isModelled ? (second === undefined ? { ...term, left: right, right: left } : term) : undefined;
    }
    case "%":
    case "//":
      return exponentOf(second) === undefined ? undefined : term;
    default:
      return undefined;
  }
}

/** Lanes hold whole numbers only. */
function isFraction(term: Term): boolean {
  return term.kind === "constant" && !Number.isInteger(Number(term.value));
}

/** An operation on a number and a bigint has no value: it throws. */
function mixesTypes(left: Term, right: Term): boolean {
  const isWide = showsBigInt(left);
  return isWide !== undefined && showsBigInt(right) === !isWide;
}

/** Whether a term is a bigint, where that is plain without asking what its sources hold. */
function showsBigInt(term: Term): boolean | undefined {
  if (term.kind === "source") return undefined;
  if (term.kind === "alias") return showsBigInt(term.inner);
  if (term.kind === "constant") return typeof term.value === "bigint";
  return term.kind === "operation" ? term.isBigInt : term.kind === "toBigInt";
}

function callTerm(file: Analysis, call: TSESTree.CallExpression, pass?: Pass): Term | undefined {
  const [first, second] = call.arguments;
  if (!first) return undefined;
  if (!MODELLED_CALLS.has(nameOf(call.callee) ?? "")) {
    const reduced = termAfterLoop(file, call);
    return reduced && alias(call, reduced);
  }
  const name = globalNameOf(file, call.callee);
  if (name === "BigInt" || name === "Number")
    return conversion(name === "BigInt" ? "toBigInt" : "toNumber", call, operand(file, first, pass));
  if (name === "Math.pow" && second)
    return operationTerm(file, { node: call, operator: "**", left: first, right: second }, pass);
  const division = name?.startsWith("Math.") ? operationOf(unwrap(first)) : undefined;
  return division?.operator === "/"
    ? operationTerm(file, { ...division, node: call, operator: "//" }, pass)
    : undefined;
}

/** A variable or field stands for the value that it was given, where that is one expression. */
function nameTerm(file: Analysis, read: Node, pass?: Pass): Term | undefined {
  const slot = slotOf(file, read);
  if (!slot) return undefined;
  if (slot === pass?.total?.slot) return named(read, pass.total.term);
  const item = pass && itemOnPass(file, read, pass);
  if (item) return named(read, item);
  const afterLoop = termAfterLoop(file, read);
  if (afterLoop) return guardsAt(file, read).length === 0 ? named(read, afterLoop) : undefined;
  const value = slot.kind === "field" ? fieldDefinitionOf(file, read) : only(reachingWrites(file, read))?.value;
  if (!value || value.type === "Property") return undefined;
  const inner = pass && contains(pass.loop.node, value) ? operand(file, value, pass) : termOf(file, value);
  const isNarrowed = guardsAt(file, read).length > 0 && !isWithin(integerOf(file, value), integerOf(file, read));
  if (!isNarrowed) return named(read, inner);
  return inner.kind === "source"
    ? { ...inner, node: read, source: narrowedSource(file, inner.source, read) }
    : undefined;
}
