import { FILLERS, SENDERS } from "../../knowledge/hints/layouts";
import { isCall, nameOf, type Node, unwrap } from "../../syntax/ast";
import { typeDeclaredBy } from "../declared-types";
import { bytesOf } from "./bytes";
import { argumentNode, type Invocation, invoke } from "./calls";
import { forget } from "./cells";
import { bodiesAssigning, isWrittenByClosure } from "./lasting";
import { repeat } from "./loops";
import { forgetMembers, hasKnownClass } from "./members";
import { numberAccess, orderOf } from "./number-methods";
import type { Run } from "./run";
import { termOf, unknown, ZERO } from "./terms";
import { type Cell, type Frame, isOpenable, type Value } from "./values";

export function calledName(node: Node): string | undefined {
  const callee = isCall(node) ? unwrap(node.callee) : undefined;
  return callee && nameOf(callee.type === "SequenceExpression" ? (callee.expressions.at(-1) ?? callee) : callee);
}

/** A call whose code is not at hand. Whatever it could change is no longer known. */
export function callUnknown(run: Run, call: Invocation): Value {
  const declared = readDeclaredBy(run, call);
  if (declared) return declared;
  const { callee, receiver, args, rest = [], node } = call;
  const name = calledName(node) ?? "";
  const transfer = FILLERS.has(name) ? "fills" : SENDERS.has(name) ? "sends" : undefined;
  for (const [index, value] of [...args, ...rest].entries()) {
    if (value.kind === "constant") continue;
    const { path } = run.state;
    const next = args[index + 1];
    run.record({ kind: "hand-over", site: run.siteAt(node), path, loop: run.loop, value, next, transfer });
  }
  for (const value of [receiver, callee, ...args, ...rest]) forgetObject(run, value);
  if (mayBeOwnFunction(callee)) forgetVariables(run, callee.kind === "instance" ? callee.code?.outer : run.frame);
  if (run.top) for (const value of args) callBack(run, value, node);
  return run.unknownAt(node);
}

/** A function that is called like `readUInt32LE(bytes, 4)` is taken at its word. */
function readDeclaredBy(run: Run, call: Invocation): Value | undefined {
  const [source, offset = ZERO] = call.args;
  const mayBeBytes = source && (source.kind === "bytes" || (isOpenable(source) && !source.model && !source.stream));
  const type = run.top && mayBeBytes && call.args.length <= 3 ? typeDeclaredBy(calledName(call.node)) : undefined;
  const isPlaced = call.args.length > 1 || (source?.kind === "bytes" && type?.order !== undefined);
  const view =
    source && type?.direction === "read" && isPlaced ? bytesOf(run, source, argumentNode(call, 0)) : undefined;
  if (!view || !type) return undefined;
  const order = orderOf(type.order) ?? unknown();
  return numberAccess(run, call, { view, direction: "read", scalar: type.scalar, order, at: termOf(offset) });
}

/** Of an object whose class is at hand, only the members that some method assigns to are taken to change. */
function forgetObject(run: Run, value: Value): void {
  if (value.kind === "unknown" && value.global !== undefined) return;
  const isAssigned = ({ name }: Cell) => [...run.files].some((file) => bodiesAssigning(file, name).length > 0);
  const isFixed = ({ name, owner }: Cell) =>
    name === "byteOffset" || (owner !== undefined && isOpenable(owner) && owner.bytes?.isAssumed === false);
  forgetMembers(run, value, hasKnownClass(run, value) ? isAssigned : (cell) => !isFixed(cell));
}

/** A function from a table or a variable may be one that shares this one's variables. */
function mayBeOwnFunction(callee: Value): boolean {
  if (callee.kind !== "unknown") return true;
  if (callee.global !== undefined || callee.isImported === true || callee.isParameter === true) return false;
  return !callee.member || callee.member.owner.kind === "instance";
}

function forgetVariables(run: Run, innermost: Frame | undefined): void {
  for (let frame = innermost; frame; frame = frame.outer) {
    for (const [variable, cell] of frame.variables) {
      const value = run.state.values.get(cell) ?? run.inherited.get(cell) ?? cell.first;
      const holdsBytes = value.kind === "bytes" || (isOpenable(value) && value.bytes !== undefined);
      if (!holdsBytes && isWrittenByClosure(variable)) forget(run, cell);
    }
  }
}

/** A function that is handed over may be called any number of times. */
function callBack(run: Run, callee: Value, node: Node): void {
  const outer = callee.kind === "instance" ? callee.code?.outer : undefined;
  if (callee.kind !== "instance" || !callee.code || !outer) return;
  // A helper's callback is of interest where it passes the call on to one of the traced function's.
  const isOwn = (value: Value) => value.kind === "instance" && value.code?.outer.isOwn === true && value.run === run;
  if (!isOwn(callee) && ![...outer.variables.values()].some(({ first }) => isOwn(first) && outer.run === run)) {
    forgetVariables(run, outer);
    return;
  }
  const isCalled = unknown();
  repeat(run, {
    node: callee.code.node,
    test: () => isCalled,
    body: () => invoke(run, { callee, receiver: unknown(), args: [], rest: [], node }),
  });
}
