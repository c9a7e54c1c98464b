import type { TSESTree } from "@typescript-eslint/utils";
import { only, wordSet } from "../../collections";
import { type Analysis, query } from "../../file";
import { contains, isJump, type Loop, loopsAround, nameOf, type Node, unwrap } from "../../syntax/ast";
import { isJoin, type Operation, operationOf } from "../../syntax/operations";
import { someNode } from "../../syntax/walk";
import { exponentOf, type Numeric, numericOf } from "../numbers/constants";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { guardsAt } from "../numbers/guards";
import { isWithin } from "../numbers/intervals";
import { linearOf } from "../numbers/linear";
import { onPass, type Passes, passesOf, runsEveryPass } from "../numbers/loops";
import { isBigInt, rangeOf } from "../numbers/range";
import { isShared, reachingWrites } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";
import { narrowedSource, type Pass, sourceOf } from "./sources";
import { evaluate, maskSpan, type Term } from "./terms";

/** A larger term is treated as one opaque value, so that a chain which uses each value twice costs nothing. */
const MAX_TERM_SIZE = 160;
/** Enough for sixteen bytes. A longer loop is a checksum or a sliding window. */
const MAX_PASSES = 16;
const PLACING_OPERATORS = wordSet("<< >> >>> * & % //");

/** One pass of a loop that is being written out. */
interface Unrolling extends Pass {
  accumulator: Slot;
  accumulated: Term;
  /** Terms built on this pass. */
  built: Map<Node, Term>;
}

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

function operand(file: Analysis, wrapped: Node, pass?: Unrolling): Term {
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

function build(file: Analysis, node: Node, pass?: Unrolling): Term {
  const value = numericOf(file, node);
  if (value !== undefined && Number.isFinite(Number(value))) return constant(node, value);
  const operation = operationOf(node);
  let term: Term | undefined;
  if (operation) term = operationTerm(file, operation, pass);
  else if (node.type === "AssignmentExpression" && node.operator === "=")
    term = alias(node, operand(file, node.right, pass));
  else if (node.type === "CallExpression") term = callTerm(file, node, pass);
  else if (node.type === "Identifier") term = variableTerm(file, node, pass);
  return term && term.size <= MAX_TERM_SIZE
    ? term
    : { kind: "source", node, size: 1, source: sourceOf(file, node, pass) };
}

function alias(node: Node, inner: Term): Term {
  return { kind: "alias", node, inner, size: inner.size + 1 };
}

function operationTerm(
  file: Analysis,
  { node, operator, left: a, right: b }: Operation,
  pass?: Unrolling,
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
  if (left.kind === "constant" && right.kind === "constant")
    return constant(
      node,
      evaluate(term, () => 0n),
    );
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

/** Whether a term is a bigint, where that is plain without asking what its sources hold. */
function showsBigInt(term: Term): boolean | undefined {
  if (term.kind === "source") return undefined;
  if (term.kind === "alias") return showsBigInt(term.inner);
  if (term.kind === "constant") return typeof term.value === "bigint";
  return term.kind === "operation" ? term.isBigInt : term.kind === "toBigInt";
}

function callTerm(file: Analysis, call: TSESTree.CallExpression, pass?: Unrolling): Term | undefined {
  const [first, second] = call.arguments;
  if (!first || !/^(BigInt|Number|floor|trunc|pow)$/.test(nameOf(call.callee) ?? "")) return undefined;
  const name = globalNameOf(file, call.callee);
  if (name === "BigInt" || name === "Number") {
    const inner = operand(file, first, pass);
    const term: Term = { kind: name === "BigInt" ? "toBigInt" : "toNumber", node: call, inner, size: inner.size + 1 };
    return inner.kind === "constant"
      ? constant(
          call,
          evaluate(term, () => 0n),
        )
      : term;
  }
  if (name === "Math.pow" && second)
    return operationTerm(file, { node: call, operator: "**", left: first, right: second }, pass);
  const division = name?.startsWith("Math.") ? operationOf(unwrap(first)) : undefined;
  return division?.operator === "/"
    ? operationTerm(file, { ...division, node: call, operator: "//" }, pass)
    : undefined;
}

function variableTerm(file: Analysis, read: TSESTree.Identifier, pass?: Unrolling): Term | undefined {
  const slot = slotOf(file, read);
  if (!slot) return undefined;
  if (pass) {
    if (slot === pass.accumulator && reachingWrites(file, read).length > 1) return named(read, pass.accumulated);
    const counted = onPass(file, linearOf(file, read), pass.loop, pass.index);
    if (counted.unknowns.length === 0) return constant(read, counted.constant);
  }
  const writes = reachingWrites(file, read);
  const value = only(writes)?.value ?? valueAfterLoop(file, read, writes);
  if (!value || value.type === "Property") return undefined;
  const inner = pass && contains(pass.loop, value) ? operand(file, value, pass) : termOf(file, value);
  const isNarrowed = guardsAt(file, read).length > 0 && !isWithin(rangeOf(file, value), rangeOf(file, read));
  if (!isNarrowed) return named(read, inner);
  return inner.kind === "source"
    ? { ...inner, node: read, source: narrowedSource(file, inner.source, read) }
    : undefined;
}

function named(read: Node, inner: Term): Term {
  return inner.kind === "constant" || inner.kind === "source"
    ? { ...inner, node: read }
    : alias(read, inner.kind === "alias" ? inner.inner : inner);
}

function valueAfterLoop(file: Analysis, read: Node, writes: readonly Write[]): Node | undefined {
  const step = writes.length <= 3 ? writes.at(-1)?.value : undefined;
  const loop = step && unrolled(file, unwrap(step))?.loop;
  return loop && !contains(loop, read) && writes.slice(1).every(({ site }) => contains(loop, site)) ? step : undefined;
}

export interface Unrolled {
  term: Term;
  loop: Loop;
  passes: Passes;
}

/** For the step of a short loop that builds one value, such as `v = v << 8 | b[i]`: the value when the loop ends. */
export function unrolled(file: Analysis, step: Node): Unrolled | undefined {
  const assignment = step.type === "AssignmentExpression" ? step : step.parent;
  const isStep = assignment?.type === "AssignmentExpression" && (assignment === step) !== (assignment.operator === "=");
  return isStep && assignment.left !== step && operationOf(step) ? unrolledAssignment(file, assignment) : undefined;
}

const unrolledAssignment = query(undefined, (file, assignment: TSESTree.AssignmentExpression): Unrolled | undefined => {
  const [loop] = loopsAround(assignment);
  const accumulator = loop && assignment.left.type === "Identifier" ? slotOf(file, assignment.left) : undefined;
  if (!loop || !accumulator || accumulator.reads.length > 64 || isShared(file, accumulator, assignment))
    return undefined;
  const steps = accumulator.writes.filter(({ site }) => loopsAround(site).includes(loop));
  const readsInLoop = accumulator.reads.filter((read) => contains(loop, read));
  const [carried] = readsInLoop;
  const step = steps.at(-1);
  const isOnlyStepped =
    readsInLoop.length === steps.length &&
    steps.every(({ site }, index) => contains(site, readsInLoop[index] ?? loop) && runsEveryPass(file, site, loop));
  if (!carried || step?.site !== assignment || !step.value || !isOnlyStepped) return undefined;
  const start = only(reachingWrites(file, carried).filter((write) => !steps.includes(write)));
  const passes = passesOf(file, loop, assignment);
  if (!start?.value || !passes?.isByTest) return undefined;
  if (passes.count < 1 || passes.count > MAX_PASSES || someNode(file, loop.body, isJump)) return undefined;

  let accumulated = termOf(file, start.value);
  for (let index = 0; index < passes.count; index++) {
    accumulated = operand(file, step.value, { loop, index, accumulator, accumulated, built: new Map() });
  }
  return { term: accumulated, loop, passes };
});
