import type { Analysis } from "../../file";
import { saysBackingBuffer, saysTest } from "../../knowledge/hints/memory";
import { COLLECTION_METHODS, TAKES_PARTS } from "../../knowledge/platform/consumers";
import {
  type Call,
  callOf,
  consumerOf,
  isCall,
  isCondition,
  memberOf,
  memberOn,
  nameOf,
  type Node,
} from "../../syntax/ast";
import { scalarAccessOf } from "../../graph/accessors";
import { consumerOfArgument } from "../../values/memory/consumers";
import { anyViewCallOf } from "../../values/memory/views";
import { followUses } from "../flow";
import { isNeverRead } from "../flow-holders";

/** From the surest sign that all of a buffer is taken for the data, to the weakest. */
const WAYS = ["viewed", "sent", "returned", "passed", "stored"] as const;

/** A use of an ArrayBuffer that takes all of it. */
export interface WholeUse {
  way: (typeof WAYS)[number];
  /** The call that takes it, where there is one. */
  call?: Call;
}

const RETURNED: WholeUse = { way: "returned" };
const STORED: WholeUse = { way: "stored" };

function surer(a: WholeUse | undefined, b: WholeUse | undefined): WholeUse | undefined {
  if (!a || !b) return a ?? b;
  return WAYS.indexOf(a.way) <= WAYS.indexOf(b.way) ? a : b;
}

/** Comparing a buffer, measuring it and listing it for transfer are no such uses. */
export const wholeUseOf: (file: Analysis, buffer: Node) => WholeUse | undefined = followUses<WholeUse | undefined>({
  none: undefined,
  unknown: undefined,
  merge: surer,
  stored: () => undefined,
  held(file, holder, later) {
    const { name, slot, escape } = holder;
    if (saysBackingBuffer(name)) return undefined;
    if (!slot) return surer(later, escape && (escape === "stored" ? STORED : RETURNED));
    // A field that the file reads is there for those reads.
    if (!escape || !isNeverRead(holder)) return later;
    const record = slot.declaration?.type === "Property" ? wholeUseOf(file, slot.declaration.parent) : undefined;
    return record && record.way !== "viewed" ? record : STORED;
  },
  consumed(file, node) {
    const user = node.parent;
    if (user && isCall(user)) return user.callee === node ? undefined : useAsArgument(file, user, node);
    if (user?.type === "ArrayExpression") return useAsPart(user);
    const member = memberOn(node);
    const call = member && nameOf(member) === "slice" ? callOf(member) : undefined;
    return call && { way: "viewed", call };
  },
});

function useAsArgument(file: Analysis, call: Call, buffer: Node): WholeUse | undefined {
  if (anyViewCallOf(file, call)?.source === buffer || scalarAccessOf(file, call)?.target === buffer)
    return { way: "viewed", call };
  const consumer = consumerOfArgument(file, call, buffer);
  if (consumer) return consumer.sees === "elements" ? undefined : { way: "sent", call };
  const borrowed = nameOf(call.callee) === "call" ? memberOf(call.callee)?.object : undefined;
  const name = nameOf(borrowed ?? call.callee) ?? "";
  // `Object.prototype.toString.call(x)` asks for a type.
  if (borrowed && name === "toString") return undefined;
  const takesIdentity = COLLECTION_METHODS.has(name) || saysBackingBuffer(name) || saysTest(name) || isCondition(call);
  return takesIdentity ? undefined : { way: "passed", call };
}

/** Any other list of buffers is most likely one to transfer. */
function useAsPart(list: Node): WholeUse | undefined {
  const call = consumerOf(list);
  return isCall(call) && TAKES_PARTS.has(nameOf(call.callee) ?? "") ? { way: "sent", call } : undefined;
}
