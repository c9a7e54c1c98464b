import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { MUTATING_METHODS } from "../../knowledge/platform/types";
import {
  type Call,
  callOf,
  consumerOf,
  isCall,
  isCondition,
  isElement,
  memberOf,
  nameOf,
  type Node,
  writerOf,
} from "../../syntax/ast";
import { isAtomic, scalarAccessOf } from "../../graph/accessors";
import { consumerOfArgument } from "../../values/memory/consumers";
import { anyViewCallOf, cutFrom } from "../../values/memory/views";
import { followUses } from "../flow";

/** One thing done with a view or buffer. */
export interface Touch {
  /** "lent" is passed to a function that may do anything with it. "measure" looks at no element. */
  kind: "read" | "write" | "lent" | "measure" | "buffer";
  /** The element, call or other expression that does it. */
  node: Node;
}

export interface ViewUse {
  /** At most MAX_TOUCHES of them. The flags cover all. */
  touches: readonly Touch[];
  isPartial: boolean;
  isWritten: boolean;
  /** Other code can get at it. */
  escapes: boolean;
  /** Its `buffer` or `byteOffset` is used, which would differ on a copy. */
  showsBuffer: boolean;
  /** A file, a socket or a hash takes or fills its bytes. */
  isSent: boolean;
  reachesGpu: boolean;
}

const MAX_TOUCHES = 100;

const ITERATING = wordSet("ForOfStatement SpreadElement TemplateLiteral");

const NONE: ViewUse = {
  touches: [],
  isPartial: false,
  isWritten: false,
  escapes: false,
  showsBuffer: false,
  isSent: false,
  reachesGpu: false,
};

function mergeViewUses(a: ViewUse, b: ViewUse): ViewUse {
  if (a === NONE || b === NONE) return a === NONE ? b : a;
  const isFull = a.touches.length >= MAX_TOUCHES;
  const touches = isFull ? a.touches : [...a.touches, ...b.touches.filter((touch) => !a.touches.includes(touch))];
  return {
    touches: isFull ? touches : touches.slice(0, MAX_TOUCHES),
    isPartial: a.isPartial || b.isPartial || touches.length >= MAX_TOUCHES,
    isWritten: a.isWritten || b.isWritten,
    escapes: a.escapes || b.escapes,
    showsBuffer: a.showsBuffer || b.showsBuffer,
    isSent: a.isSent || b.isSent,
    reachesGpu: a.reachesGpu || b.reachesGpu,
  };
}

export function mergeAllViewUses(uses: readonly ViewUse[]): ViewUse {
  return uses.reduce(mergeViewUses, NONE);
}

function touch(kind: Touch["kind"], node: Node): ViewUse {
  return {
    ...NONE,
    touches: [{ kind, node }],
    isWritten: kind === "write",
    escapes: kind === "lent",
    showsBuffer: kind === "buffer",
  };
}

/** What is done with a view or buffer, and with the subarrays and the buffer taken from it. */
export const viewUseOf: (file: Analysis, node: Node) => ViewUse = followUses<ViewUse>({
  none: NONE,
  unknown: { ...NONE, isPartial: true, escapes: true },
  merge: mergeViewUses,
  stored: () => ({ ...NONE, escapes: true }),
  held: (_, holder, later) => (holder.escape ? { ...later, escapes: true } : later),
  consumed(file, node) {
    const user = node.parent ?? node;
    if (user.type === "MemberExpression" && user.object === node) return memberUse(file, user);
    if (isCall(user)) return argumentUse(file, user, node);
    if (isCondition(node) || user.type === "BinaryExpression" || user.type === "UnaryExpression")
      return touch("measure", node);
    const isIterated = ITERATING.has(user.type);
    const isDestructured = user.type === "VariableDeclarator" && user.id.type === "ArrayPattern";
    if (isIterated || isDestructured) return touch("read", user);
    return user.type === "ArrayExpression" && isCall(user.parent)
      ? argumentUse(file, user.parent, user)
      : touch("lent", user);
  },
});

function memberUse(file: Analysis, member: Node): ViewUse {
  if (isElement(member)) return touch(writerOf(member) ? "write" : "read", member);
  const name = memberOf(member)?.name ?? "";
  if (name === "buffer") return mergeViewUses(touch("buffer", member), viewUseOf(file, member));
  const call = callOf(member);
  if (!call) return touch(name === "byteOffset" ? "buffer" : "measure", member);
  if (cutFrom(file, call)) return viewUseOf(file, call);
  const isWrite = MUTATING_METHODS.has(name) || scalarAccessOf(file, call)?.direction === "write";
  if (isWrite)
    return mergeViewUses(
      touch("write", call),
      consumerOf(call).type === "ExpressionStatement" ? NONE : viewUseOf(file, call),
    );
  return touch(name === "copy" || !takesArrayAsThirdArgument(call) ? "read" : "lent", call);
}

/** As in `view.forEach((value, index, view) => ...)`, where the callback gets the view itself. */
function takesArrayAsThirdArgument({ arguments: [callback] }: Call): boolean {
  return callback !== undefined && "params" in callback && callback.params.length >= 3;
}

function argumentUse(file: Analysis, call: Call, node: Node): ViewUse {
  const access = scalarAccessOf(file, call);
  if (access?.target === node) return touch(access.direction, call);
  if (isAtomic(file, call)) return touch(nameOf(call.callee) === "load" ? "read" : "write", call);
  if (anyViewCallOf(file, call)) return touch("read", call);
  const consumer = consumerOfArgument(file, call, node);
  if (!consumer) return touch("lent", call);
  return { ...touch(consumer.effect, call), isSent: consumer.sees === "bytes", reachesGpu: consumer.sees === "gpu" };
}
