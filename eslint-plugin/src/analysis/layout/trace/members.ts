import { elementTypeNamed } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { memberOfBytes } from "./bytes";
import { invoke } from "./calls";
import { forget, labelOf, load, offerLabel, store } from "./cells";
import { definitionOf } from "./definitions";
import type { Run } from "./run";
import { constant, UNDEFINED, unknown } from "./terms";
import {
  type Bytes,
  type Cell,
  type Choice,
  type Instance,
  isOpenable,
  type Read,
  type Unknown,
  type Value,
} from "./values";

const MAX_PROTOTYPES = 32;

type Holder = Instance | Unknown | Choice | Read | Bytes;

function holderOf(value: Value): Holder | undefined {
  if (isOpenable(value)) return value.model ?? value;
  return value.kind === "instance" || value.kind === "bytes" ? value : undefined;
}

function birthOf(value: Value): string {
  if (value.kind === "instance") return value.born;
  if (value.kind === "unknown" && value.member) return birthOf(value.member.owner);
  return value.kind === "bytes" ? "" : value.key;
}

/** An object and those that it inherits from. The last may be unknown. */
function* chainOf(run: Run, start: Holder): Generator<Holder> {
  let holder: Holder | undefined = start;
  for (let depth = 0; holder && depth < MAX_PROTOTYPES; depth++) {
    yield holder;
    const above: Value | undefined = holder.kind === "instance" ? holder.prototype : undefined;
    holder = above && holderOf(prototypeBehind(run, above));
  }
}

/** An imported base class is looked up only when a member is. */
function prototypeBehind(run: Run, above: Value): Value {
  if (above.kind !== "unknown" || above.member?.name !== "prototype") return definitionOf(run, above);
  const base = definitionOf(run, above.member.owner);
  return base.kind === "instance" ? prototypeOf(run, base) : above;
}

export function prototypeOf(run: Run, constructor: Value): Value {
  if (constructor.kind === "instance" && !constructor.members.has("prototype")) {
    const prototype = constructor.run.newInstance({ owner: constructor, isOpen: true });
    defineMember(prototype, "constructor", constructor);
    defineMember(constructor, "prototype", prototype);
  }
  const holder = holderOf(constructor);
  if (!holder) return unknown();
  const cell = ownCell(run, holder, "prototype");
  return cell.run === run ? load(run, cell) : (cell.run.state.values.get(cell) ?? cell.first);
}

/** The cell of an object's own member, which is made when it is first named. */
function ownCell(run: Run, holder: Holder, name: string, inherited?: Value): Cell {
  let cell = holder.members?.get(name);
  if (cell) return cell;
  const maker = holder.kind === "instance" ? holder.run : run;
  cell = maker.newCell(name, UNDEFINED, { owner: holder, born: birthOf(holder) });
  const isSurelyAbsent = holder.kind === "instance" && !holder.isOpen && maker === run;
  if (!isSurelyAbsent) cell.first = inherited ?? unknownMember(holder, name, labelOf(cell));
  (holder.members ??= new Map()).set(name, cell);
  return cell;
}

function unknownMember(owner: Holder, name: string, label: string): Unknown {
  const { global, isImported }: Partial<Unknown> = owner.kind === "unknown" ? owner : {};
  const value = unknown(label, owner.label === undefined ? 0.5 : 0);
  return Object.assign(value, { member: { owner, name }, global: global && `${global}.${name}`, isImported });
}

export function getMember(run: Run, object: Value, name: string, node: Node, receiver = object): Value {
  if (object.kind === "constant" && typeof object.value === "string" && name === "length") {
    return constant(object.value.length);
  }
  const element = name === "BYTES_PER_ELEMENT" && object.kind === "unknown" && elementTypeNamed(object.global);
  if (element) return constant(element.size);
  const holder = holderOf(object);
  if (!holder) return { ...unknown(`${object.label ?? ""}.${name}`, 0.5), member: { owner: object, name } };
  if (holder.kind === "instance" && holder.code && name === "prototype") return prototypeOf(run, holder);
  const builtIn = holder.kind === "bytes" ? memberOfBytes(holder, name) : undefined;
  if (builtIn) return builtIn;

  for (const each of chainOf(run, holder)) {
    const getter = each.kind === "instance" ? each.accessors?.get(name)?.get : undefined;
    if (getter) return invoke(run, { callee: getter, receiver, args: [], node });
    const cell = each.kind === "instance" ? each.members.get(name) : undefined;
    if (cell) return load(run, cell);
  }
  return load(run, ownCell(run, holder, name));
}

export function setMember(run: Run, object: Value, name: string, value: Value, node: Node): void {
  const holder = holderOf(object);
  if (!holder) return;
  let inherited: Cell | undefined;
  for (const each of chainOf(run, holder)) {
    const setter = each.kind === "instance" ? each.accessors?.get(name)?.set : undefined;
    if (setter) return void invoke(run, { callee: setter, receiver: object, args: [value], node });
    inherited = each.members?.get(name);
    if (inherited) break;
  }
  adopt(holder, name, value);
  const isNew = !holder.members?.has(name);
  const isCertain = run.state.path.length === 0 && !run.loop;
  if (isNew && isCertain && holder.kind === "instance" && holder.run === run) {
    offerLabel(value, labelOf(defineMember(holder, name, value)), run.frame.depth);
    return;
  }
  const cell = ownCell(run, holder, name, inherited && load(run, inherited));
  store(run, cell, value);
  if (isNew) cell.isReassigned = false;
}

export function defineMember(owner: Instance, name: string, value: Value): Cell {
  const cell = owner.run.newCell(name, value, { owner, born: owner.born });
  owner.members.set(name, cell);
  adopt(owner, name, value);
  return cell;
}

export function defineAccessor(owner: Instance, name: string, kind: "get" | "set", value: Value): void {
  owner.accessors ??= new Map();
  owner.accessors.set(name, { ...owner.accessors.get(name), [kind]: value });
  adopt(owner, name, value);
}

/** A method has to know its object, and a prototype its class, for a hover that starts inside the method. */
function adopt(owner: Holder, name: string, value: Value): void {
  if (value.kind !== "instance") return;
  if (value.code && name !== "constructor") value.code.home ??= owner;
  if (name === "prototype" && owner.kind === "instance") value.owner ??= owner;
}

/** Code that cannot be followed has had the object. Bytes and objects in it are taken to stay, and are searched in turn. */
export function forgetMembers(run: Run, object: Value, mayChange: (cell: Cell) => boolean, depth = 0): void {
  const holder = holderOf(object);
  if (!holder || holder.kind === "bytes" || depth > 2) return;
  if (holder.kind === "instance" && holder.run === run) holder.isOpen = true;
  for (const cell of holder.members?.values() ?? []) {
    const value = load(run, cell);
    const isHolder = value.kind === "instance" || value.kind === "bytes";
    if (isHolder || (isOpenable(value) && (value.members ?? value.bytes ?? value.model ?? value.stream))) {
      if (value.kind !== "instance" || !value.code) forgetMembers(run, value, mayChange, depth + 1);
    } else if (mayChange(cell)) {
      forget(run, cell);
    }
  }
}

/** Whether all that an object inherits from has been followed. */
export function hasKnownClass(run: Run, object: Value): boolean {
  const holder = holderOf(object);
  if (holder?.kind !== "instance" || !holder.prototype) return false;
  return [...chainOf(run, holder)].every(({ kind }) => kind === "instance");
}

export function newList(run: Run, items: readonly Value[]): Instance {
  const list = run.newInstance({ isList: true, isOpen: true });
  items.forEach((item, index) => defineMember(list, String(index), item));
  defineMember(list, "length", constant(items.length));
  return list;
}
