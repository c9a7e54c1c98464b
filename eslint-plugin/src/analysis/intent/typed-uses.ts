import { groupBy, isDefined, only } from "../collections";
import { accessAt, fieldsIn, numberMovedBy } from "../facts/accesses";
import { packingOf } from "../facts/packing";
import { perFile } from "../file";
import { accessOf } from "../graph/accessors";
import { isPrivate } from "../graph/build/state";
import { slotBehind } from "../graph/definitions";
import { operationOf, realUsesOf, soleConsumerOf, stepsOn } from "../graph/match";
import { namesOf } from "../graph/names";
import { numberOf, plain } from "../graph/plain";
import { callsIn } from "../graph/search";
import type { Access, Call, Value } from "../graph/values";
import type { Scalar } from "../knowledge/elements";
import { typeDeclaredBy } from "./declared-types";
import { slotOf } from "../program/fields";
import type { Slot } from "../program/slots";
import type { Node } from "../syntax/ast";
import { routineOf } from "./pairs";

export type NumberType = Pick<Scalar, "kind" | "size">;

/** A read or write of a number, and the name that the code has for it. */
export interface TypedUse extends Pick<Access, "id" | "node" | "at" | "direction" | "written"> {
  readonly routine: Node;
  /** For a helper, what its name spells. `confirmed` looks at its body. */
  readonly type: NumberType;
  /** Set where the access does not settle the sign: for bytes stored one by one, and a read that arithmetic goes on from. */
  readonly isSignless: boolean;
  readonly holder: Holder | undefined;
  readonly call: Call | undefined;
  readonly access: Access | undefined;
}

/** The variable or field that a number is read into or written from. */
interface Holder {
  readonly name: string;
  readonly slot: Slot | undefined;
  readonly isField: boolean;
}

/** Those of one body are in the order of evaluation. */
export const typedUsesIn = perFile((file): TypedUse[] => {
  const calls = callsIn(file, (name) => typeDeclaredBy(name) !== undefined).flatMap((call) => useByName(call) ?? []);
  const named = new Set(calls.map(({ node }) => node));
  const others = fieldsIn(file).flatMap((access) =>
    access.scalar && !named.has(access.node) ? useOf(access, access.scalar, undefined, access) : [],
  );
  const parts = new Set(others.flatMap(({ access }) => access?.parts?.map(({ node }) => node) ?? []));
  return [...calls.filter(({ node }) => !parts.has(node)), ...others].sort((a, b) => a.id - b.id);
});

export const typedUsesByRoutine = perFile((file) => groupBy(typedUsesIn(file), ({ routine }) => routine));

function useByName(call: Call): TypedUse | undefined {
  const [declared, access] = [typeDeclaredBy(call.name), accessOf(call)];
  if (access) return useOf(access, access.scalar, call, access);
  if (!declared || call.isNew) return undefined;
  const isUsed = call.uses.some(({ role }) => role !== "receiver");
  const direction = declared.direction ?? (call.args.length > 0 && !isUsed ? "write" : "read");
  const written = direction === "write" ? (only(call.args) ?? accessAt(call)?.written) : undefined;
  const isClear = direction === "read" || written;
  return isClear ? useOf({ ...call, direction, written }, declared.scalar, call, undefined) : undefined;
}

function useOf(
  { id, node, at, direction, written }: Pick<Access, "id" | "node" | "at" | "direction" | "written">,
  type: NumberType,
  call: Call | undefined,
  access: Access | undefined,
): TypedUse {
  const value = numberMovedBy({ node, at, written });
  const isSignless = written ? access?.api === "split" : mayGetItsSignLater(value);
  const holder = written ? sourceOf(written) : destinationOf(value);
  const routine = routineOf({ node, at, direction });
  return { id, node, at, direction, written, routine, type, isSignless, holder, call, access };
}

function mayGetItsSignLater(read: Value): boolean {
  const isWrapped = read.kind === "operation" && packingOf(read).wrapsAt !== undefined;
  return isWrapped || stepsOn(read).some(({ operator }) => ["-", "<<", ">>>", "^", "|"].includes(operator));
}

function sourceOf(written: Value): Holder | undefined {
  const fallback = operationOf(written, "||", "??");
  const value = fallback ? fallback.left : written.kind === "load" ? written.access.memory : written;
  if (value.kind !== "input") return variableGiven(value);
  return { name: value.name, slot: slotBehind(value), isField: value.object !== undefined };
}

function destinationOf(read: Value): Holder | undefined {
  const next = soleConsumerOf(read);
  if (next?.operator === ">>>" && numberOf(next.other) === 0) return destinationOf(next.operation);
  const kept = read.uses.find(({ role, by }) => role === "kept" && !(by && isPrivate(by)))?.holder;
  if (kept) return { name: kept.name, slot: slotOf(read.at.body.file, kept.node), isField: true };
  const list = only(realUsesOf(read).map(({ role, access }) => (role === "stored" ? access?.memory : undefined)));
  const name = list && namesOf(plain(list))[0];
  return name ? { name, slot: undefined, isField: true } : variableGiven(read);
}

function variableGiven({ uses }: Value): Holder | undefined {
  const slots = uses.map(({ holder }) => holder?.slot).filter(isDefined);
  const slot = slots.findLast(({ kind }) => kind === "variable");
  return slot && { name: slot.name, slot, isField: false };
}

/** The same use as its callee's body has it, where that can be seen. It may take reading an import. */
export function confirmed(use: TypedUse): TypedUse {
  const access = use.access ?? (use.call && accessAt(use.call));
  const isSignless = use.isSignless || access?.inner?.api === "split";
  return { ...use, access, isSignless, type: access?.scalar ?? use.type };
}

/** Whether a writer throws on a value that is out of range, as those of a Buffer do. */
export function throwsOutOfRange(access: Access | undefined): boolean {
  const own = access?.inner ?? access;
  // A stream that only borrows the name has the call for its position.
  return own?.direction === "write" && own.api === "Buffer" && own.position.id !== own.id;
}
