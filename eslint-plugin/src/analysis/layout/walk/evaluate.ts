import { assuming } from "../../graph/guards";
import { callOfHelper } from "../../graph/hosts";
import { EQUALITIES, LOGICAL } from "../../graph/operators";
import { isUnset, ownConstantOf } from "../../graph/plain";
import type { Choice, Final, Guard, Input, Operation, Point, Unary, Value } from "../../graph/values";
import { isCall, isClass } from "../../syntax/ast";
import { choose, decided, isDefault, truthHere } from "./conditions";
import { closureIn, earlierValue } from "./earlier";
import { leftBy } from "./loops";
import { isObject, isOpaque } from "./things";
import { isAbsent, type Walk } from "./walk";

/** Keeps the stack safe on any input. */
export const MAX_NESTING = 700;

/** The copy of a point of the present frame. Undefined where the walk cannot get there. */
export function pointOf(walk: Walk, { guard, loop }: Point): Point | undefined {
  const scope = walk.frame.scopes.get(loop);
  if (!scope || !walk.frame.call) return scope?.at;
  const open: Guard[] = [];
  let known = guard;
  for (; known && known !== loop?.at.guard && !scope.points.has(known); known = known.outer) open.push(known);
  let at = known && scope.points.has(known) ? scope.points.get(known) : scope.at;
  for (const each of open.reverse()) scope.points.set(each, (at &&= past(walk, at, each)));
  return at;
}

function past(walk: Walk, at: Point, { test, holds, kind }: Guard): Point | undefined {
  const copy = decided(evaluate(walk, test), at);
  const truth = truthHere(walk, copy, at);
  return truth === undefined ? assuming(at, copy, holds, kind) : truth === holds ? at : undefined;
}

/** The copy of a value of the present frame. One that takes a step to make has been made by now. */
export function evaluate(walk: Walk, value: Value): Value {
  const { frame } = walk;
  const scope = frame.scopes.get(value.at.loop);
  const known = scope?.values.get(value);
  if (known) return known;
  if (!scope || walk.nesting > MAX_NESTING) return walk.unknown();
  const at = pointOf(walk, value.at) ?? scope.at;
  const before = walk.nextId();
  const copy = walk.within({ at, node: value.node }, () => copyOf(walk, value));
  if (copy.id > before && !walk.makers.has(copy)) walk.makers.set(copy, frame);
  scope.values.set(value, copy);
  return copy;
}

/** The same, as the present point sees it. */
export function evaluateHere(walk: Walk, value: Value): Value {
  return decided(evaluate(walk, value), walk.at);
}

function copyOf(walk: Walk, value: Value): Value {
  switch (value.kind) {
    case "constant":
      return walk.constant(value.value);
    case "operation":
      return LOGICAL.has(value.operator) ? copyLogical(walk, value) : copyOperation(walk, value);
    case "unary":
      return copyUnary(walk, value);
    case "choice":
      return copyChoice(walk, value);
    case "final":
      return copyFinal(walk, value);
    case "unknown":
      return (value.fn ?? isClass(value.node)) ? closureIn(walk, walk.frame, value.node) : walk.unknown();
    default:
      if (value.kind === "input" && value.parameter) return argumentFor(walk, value, value.parameter.index);
      return walk.frame.call ? walk.unknown() : earlierValue(walk, { file: walk.frame.body.file, node: value.node });
  }
}

function argumentFor(walk: Walk, { name }: Input, index: number): Value {
  const { call, body } = walk.frame;
  const [given, fallback] = [call?.args[index], body.defaults[index]];
  if (given && !isAbsent(given)) return given;
  // A helper that has run earlier was given what its one caller gives it.
  const site = call ? undefined : callOfHelper(body.file, body.node);
  const passed = site && isCall(site) ? site.arguments[index] : undefined;
  if (passed) return earlierValue(walk, { file: body.file, node: passed });
  if (!given && (!call || call.isOpen)) return walk.unknown({ given: name }, walk.start);
  return fallback ? evaluate(walk, fallback) : walk.constant(undefined);
}

function copyOperation(walk: Walk, { operator, left, right }: Operation): Value {
  const [a, b] = [evaluateHere(walk, left), evaluateHere(walk, right)];
  const isNeverUnset = (side: Value) => isObject(walk, side) || (side.kind === "load" && !isOpaque(walk, side));
  const isSettled = (isUnset(a) && isNeverUnset(b)) || (isUnset(b) && isNeverUnset(a));
  return EQUALITIES.has(operator) && isSettled ? walk.constant(operator.startsWith("!")) : walk.operate(operator, a, b);
}

function copyLogical(walk: Walk, { operator, left, right }: Operation): Value {
  const first = evaluateHere(walk, left);
  const isPresent = isObject(walk, first) || (ownConstantOf(first) && !isUnset(first));
  const truth = operator === "??" ? isPresent : truthHere(walk, first);
  if (truth !== undefined)
    return truth === (operator === "&&") || (!truth && operator !== "&&") ? evaluate(walk, right) : first;
  const second = evaluate(walk, right);
  if (operator !== "&&" && isDefault(walk, first, second)) return first;
  return walk.operate(operator, first, second);
}

function copyUnary(walk: Walk, { operator, operand }: Unary): Value {
  const copy = evaluateHere(walk, operand);
  if (!isObject(walk, copy)) return walk.convert(operator, copy);
  const { code, bound } = walk.things.get(copy) ?? {};
  if (operator === "typeof") return walk.constant((code ?? bound) ? "function" : "object");
  return operator === "!" ? walk.constant(false) : walk.unknown();
}

function copyChoice(walk: Walk, { test, yes, no, yesAt, noAt }: Choice): Value {
  const copy = evaluateHere(walk, test);
  const truth = truthHere(walk, copy);
  if (truth !== undefined) return evaluateHere(walk, truth ? yes : no);
  const [whenYes, whenNo] = [pointOf(walk, yesAt), pointOf(walk, noAt)];
  if (!whenYes || !whenNo) return evaluateHere(walk, whenYes ? yes : no);
  return choose(walk, copy, decided(evaluate(walk, yes), whenYes), decided(evaluate(walk, no), whenNo));
}

function copyFinal(walk: Walk, { loop, value }: Final): Value {
  const [copy, passes] = [evaluate(walk, value), walk.frame.scopes.get(loop)?.loop];
  return passes ? leftBy(walk, passes, copy, walk.at) : copy;
}
