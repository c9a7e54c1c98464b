import { groupBy, isDefined, only } from "../collections";
import { accessOf } from "../graph/accessors";
import { isSame, memoryKeyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { branchOf, guardsSince } from "../graph/guards";
import { unary } from "../graph/make";
import { sliceOf } from "../graph/match";
import { ownConstantOf, plain } from "../graph/plain";
import { accessesOfInstance, type Instance, instanceOf, likelyInstanceOf, resultOf } from "../graph/summaries";
import type { Access, Call, Choice, Point, Value } from "../graph/values";
import { weakest } from "../knowledge/basis";
import type { Scalar } from "../knowledge/elements";
import { isView } from "../program/types/storage";
import { keptOrderOf } from "./kept-order";
import { passesAt } from "./loops";
import { fieldReadBy, packingOf } from "./packing";
import { accessMadeOf, bytesAfter } from "./places";
import { splitsAmong } from "./splits";
import { isStore } from "./stores";

/** A call that reads or writes one number. */
export interface CallAccess extends Access {
  readonly made: Call;
  readonly scalar: Scalar;
}

/** What `view.getUint16(0)`, `reader.u16()` or `putWord(bytes, 4, size)` does, whichever file the callee is in. */
export function accessAt(call: Call): CallAccess | undefined {
  const own = accessOf(call);
  return own?.basis === "proof" ? own : (helperAccessAt(call) ?? own);
}

const helperAccessAt = fact<Call, CallAccess | undefined>(undefined, (call) => {
  const known = instanceOf(call);
  const instance = known ?? likelyInstanceOf(call);
  const all = accessesOfInstance(instance).filter(({ at }) => mayRun(at, call.at));
  if (!instance || all.length === 0) return undefined;
  const inner = readBy(instance.copier.value(instance.summary.result)) ?? splitBy(instance) ?? writeAmong(all);
  if (!inner?.scalar || all.some((other) => stages(other, inner))) return undefined;

  const { id, node, at, args, argNodes, receiverNode, calleeNode } = call;
  const { direction, memory, storage, position, unit, size, scalar, written, version } = inner;
  const spelling = (value: Value | undefined) => value && argNodes[args.findIndex((each) => isSame(each, value))];
  const order = inner.order ?? (inner.isLittle && keptOrderOf(call, inner.isLittle));
  const place = { memory, storage, position, unit, size, version };
  return {
    ...place,
    id,
    node,
    at,
    made: call,
    inner,
    api: "helper",
    basis: known ? inner.basis : "hint",
    direction,
    scalar,
    order,
    isLittle: inner.isLittle,
    written,
    target: spelling(memory) ?? receiverNode ?? calleeNode,
    offset: sliceOf([position]).map(spelling).find(isDefined),
    value: spelling(written),
  };
});

/** False where the constants that a call passes keep its callee from a point. */
function mayRun(at: Point, call: Point): boolean {
  return guardsSince(at, call.guard).every(({ test, holds }) => {
    const outcome = ownConstantOf(test);
    return !outcome || Boolean(outcome.value) === holds;
  });
}

/** Whether one access fills what another reads, or reads what it writes. The number then only passes through. */
export function stages(other: Access, access: Access): boolean {
  if (other.direction === access.direction || !isView(other.storage)) return false;
  const { allocation } = access.storage;
  return allocation
    ? allocation === other.storage.allocation
    : memoryKeyOf(other.memory) === memoryKeyOf(access.memory);
}

/** The one read whose number a value is, on every path that gives no constant. */
export const readBy: (value: Value) => Access | undefined = fact<Value, Access | undefined>(undefined, (given) => {
  const value = plain(given);
  if (value.kind === "load") return value.access;
  if (value.kind === "choice") return readByEither(value);
  if (value.kind !== "call") return sliceOf([value]).every(hasKnownPasses) ? fieldReadBy(packingOf(value)) : undefined;
  const result = resultOf(value);
  return result && readBy(result);
});

/** A loop is written out to the most passes that the file provides for, which need not be those of this call. */
function hasKnownPasses(value: Value): boolean {
  const repeatsAt = value.kind === "final" && value.loop.repeatsAt;
  return !repeatsAt || passesAt(value.loop, repeatsAt).kind === "known";
}

function readByEither({ test, yes, no }: Choice): Access | undefined {
  // Readers often give a constant at the end of their input.
  const arms = [yes, no].filter((arm) => !ownConstantOf(arm)).map(readBy);
  return arms.every(isDefined) ? eitherOf(arms, test) : undefined;
}

/** The one access that several paths make, in whichever order. `test` picks the first. */
function eitherOf(accesses: readonly Access[], test: Value | undefined): Access | undefined {
  const [first, ...others] = accesses;
  if (!first || others.length === 0) return first;
  if (!others.every((other) => other.scalar?.name === first.scalar?.name && bytesAfter(other, first) === 0))
    return undefined;
  const basis = weakest(...accesses.map((each) => each.basis));
  if (others.every(({ order }) => order === first.order)) return { ...whole(first), basis };
  const picks = first.order && only(others)?.order ? test : undefined;
  const isLittle = picks && (first.order === "LE" ? picks : unary(picks.node, picks.at, "!", picks));
  return { ...whole(first), basis, order: undefined, isLittle };
}

/** An element works its type out on demand, which a spread would lose. */
function whole(access: Access): Access {
  const { storage, scalar, size, unit, basis } = access;
  return { ...access, storage, scalar, size, unit, basis };
}

/** A callee that only stores the bytes of one value. Its own terms show that, whatever the value is made of at a call. */
function splitBy({ summary, copier }: Instance): Access | undefined {
  const stores = summary.elements.filter(({ written }) => written);
  const { parts, written } = (summary.calls.length === 0 && fieldWrittenBy(stores)) || {};
  if (!parts || !written) return undefined;
  const whole = copier.value(written);
  const copies = parts.map((part) => copier.access(part));
  return accessMadeOf(copies, { node: whole.node, at: copier.rules.to, isSigned: false, written: whole });
}

function writeAmong(accesses: readonly Access[]): Access | undefined {
  const writes = accesses.filter(({ direction }) => direction === "write");
  const paths = [...groupBy(writes, ({ at }) => branchOf(at) ?? null)];
  const fields = paths.map(([, stores]) => only(stores) ?? fieldWrittenBy(stores));
  if (!fields.every(isDefined) || writes.some(({ at }) => at.loop !== accesses[0]?.at.loop)) return undefined;
  const [guard] = paths[0] ?? [];
  const test = guard && (guard.holds ? guard.test : unary(guard.test.node, guard.test.at, "!", guard.test));
  return eitherOf(fields, test ?? undefined);
}

function fieldWrittenBy(stores: readonly Access[]): Access | undefined {
  const field = only(splitsAmong(stores.filter(isStore)))?.field;
  return field?.parts?.length === stores.length ? field : undefined;
}
