import { isUnset, ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { elementTypeNamed } from "../../knowledge/elements";
import { CURSOR } from "../../knowledge/hints/numbers";
import { locateMethod, locateStatic } from "../../program/imports/locate";
import { memberOf, type Node } from "../../syntax/ast";
import { isGetter, isSetter } from "../../syntax/declarations";
import { quoted } from "../../syntax/quoted";
import { builtInValue, isText } from "./built-ins";
import { enter } from "./calls";
import { cellOf, heldBy, load, noteMember, store } from "./cells";
import { choose, forEachArm, isChoiceOf } from "./conditions";
import { definitionOf, earlierValue } from "./earlier";
import { labelMember, noteUse } from "./execute";
import { typeIn } from "./field-types";
import { accessElement } from "./numbers";
import { isOpaque, newObject, thingOf } from "./things";
import { constantIn, knownViewOf, memberOfView, viewOf } from "./views";
import { textIn, type Walk } from "./walk";

/** A larger table is data, whose entries say nothing of a layout. */
const MAX_ENTRIES = 64;
const OF_VIEWS = new Set(["length", "byteLength", "byteOffset", "buffer"]);

function isTable(walk: Walk, value: Value): boolean {
  const { made, view, isList } = walk.things.get(value) ?? {};
  return made !== undefined && (!view || isList === true);
}

function holdsMembers(walk: Walk, value: Value): boolean {
  return isChoiceOf(value, (arm) => isTable(walk, arm) || walk.things.get(arm)?.shape !== undefined);
}

export function getMember(walk: Walk, owner: Value, name: string): Value {
  if (holdsMembers(walk, owner)) return forEachArm(walk, owner, (arm) => getMember(walk, arm, name));
  if (isText(owner) && name === "length") return builtInValue(walk, ".length", [owner]);
  const thing = thingOf(walk, owner);
  const cell = cellOf(walk, owner, name);
  const member = load(walk, cell) ?? inheritedMember(walk, owner, name) ?? builtInMember(walk, owner, name);
  const accessor = member && walk.things.get(member)?.code?.node;
  if (accessor && isGetter(accessor)) return enter(walk, member, { node: walk.node, name, receiver: owner, args: [] });
  if (member && name === "length") labelMember(walk, member, owner, name);
  if (member) return member;
  if (thing.made === "closed" && !thing.isEarlier) return walk.constant(undefined);
  const { global, given, code, source, isEarlier } = thing;
  const isDefinedElsewhere = (code ?? source ?? isEarlier) && !thing.isList;
  // A parameter that is taken apart has no name.
  const paths = { global: global && `${global}.${name}`, given: given === "" ? name : given && `${given}.${name}` };
  const definedAt = isDefinedElsewhere ? { file: walk.frame.body.file, node: walk.node } : undefined;
  cell.first = walk.unknown({ ...paths, source: definedAt }, owner.at);
  if (!thing.cells?.has("offset") && !thing.made) walk.sources.set(cell.first, [owner]);
  return cell.first;
}

function inheritedMember(walk: Walk, owner: Value, name: string): Value | undefined {
  const { model, type, given, code } = thingOf(walk, owner);
  const left = model && walk.things.get(model)?.cells?.get(name);
  const value = left && heldBy(walk, left);
  // Code in other files may have set a flag of an object that is handed in.
  const isFlag = value?.kind === "constant" && typeof value.value === "boolean" && given !== "this";
  if (value && !isFlag) return (cellOf(walk, owner, name).first = value);
  const found = type ? locateMethod(type, name) : code && name !== "prototype" ? locateStatic(code, name) : undefined;
  return found && earlierValue(walk, found);
}

function builtInMember(walk: Walk, owner: Value, name: string): Value | undefined {
  const { global, type, model, given, source } = thingOf(walk, owner);
  const element = name === "BYTES_PER_ELEMENT" ? elementTypeNamed(global) : undefined;
  if (element) return walk.constant(element.size);
  if (global === "Math" && (name === "PI" || name === "E")) return walk.constant(Math[name]);
  const size = name === "size" ? walk.things.get(typeIn(walk, owner) ?? owner)?.shape?.size : undefined;
  if (size !== undefined) return walk.constant(size);
  const mayBeView = OF_VIEWS.has(name) && !(type ?? model ?? source) && given !== "this";
  const view = knownViewOf(walk, owner) ?? (mayBeView ? viewOf(walk, owner, memberOf(walk.node)?.object) : undefined);
  return view && memberOfView(walk, view, name);
}

export function setMember(walk: Walk, owner: Value, name: string, value: Value): Value {
  if (holdsMembers(walk, owner)) return forEachArm(walk, owner, (arm) => setMember(walk, arm, name, value));
  const code = walk.things.get(value)?.code?.node;
  if (code && isSetter(code)) return (cellOf(walk, owner, `set ${name}`).first = value);
  const setter = walk.things.get(owner)?.cells?.get(`set ${name}`)?.first;
  if (setter) return enter(walk, setter, { node: walk.node, name, receiver: owner, args: [value] });
  const cell = cellOf(walk, owner, name);
  // A loop or a branch needs to know what the member held before.
  const isCertain = walk.at.guard === owner.at.guard && walk.at.loop === owner.at.loop;
  if (!isCertain && !heldBy(walk, cell) && !walk.things.get(owner)?.made) getMember(walk, owner, name);
  cell.isCursor ||=
    CURSOR.test(name) && value.kind === "operation" && value.operator === "+" && value.left === load(walk, cell);
  store(walk, cell, value);
  noteMember(walk, cell, value);
  return value;
}

function nameIn(key: Value): string | undefined {
  const known = ownConstantOf(key)?.value ?? (isText(key) ? undefined : constantIn(key));
  return known === undefined ? undefined : String(known);
}

function isIndex(key: Value): boolean {
  return !isText(key) && (!ownConstantOf(key) || ownNumberOf(key) !== undefined);
}

/** `owner[key]`. `node` is the code of the owner. */
export function getElement(walk: Walk, given: Value, key: Value, node?: Node): Value {
  if (holdsMembers(walk, given)) return forEachArm(walk, given, (arm) => getElement(walk, arm, key));
  if (isText(given)) return builtInValue(walk, ".charAt", [given, key]);
  const owner = definitionOf(walk, given);
  const view = isTable(walk, owner) || !isIndex(key) ? undefined : viewOf(walk, owner, node);
  if (view) return accessElement(walk, view, key);
  const name = nameIn(key);
  if (name !== undefined) return getMember(walk, owner, name);
  if (isChoiceOf(key, (arm) => textIn(arm) !== undefined))
    return forEachArm(walk, key, (arm) => getElement(walk, owner, arm));
  return (isTable(walk, owner) ? lookUp(walk, owner, noteUse(walk, key)) : undefined) ?? madeFrom(walk, [key]);
}

/** A choice between the entries of a small table. */
function lookUp(walk: Walk, table: Value, key: Value): Value | undefined {
  const { cells = [], isList, made } = thingOf(walk, table);
  const entries = [...cells.values()].flatMap((cell) => {
    const value = isList && cell.name === "length" ? undefined : load(walk, cell);
    return value && value !== cell.first ? { name: cell.name, value } : [];
  });
  if (made !== "closed" || entries.length === 0 || entries.length > MAX_ENTRIES) return undefined;
  return entries.reduceRight((later, { name, value }) => {
    const isNumber = !isText(key) && String(Number(name)) === name;
    return choose(walk, walk.operate("==", key, isNumber ? Number(name) : name), value, later);
  }, walk.constant(undefined));
}

/** A value that is worked out from others in a way that is not known. */
export function madeFrom(walk: Walk, sources: readonly Value[], value = walk.unknown()): Value {
  walk.sources.set(value, sources);
  return value;
}

/** The items of a list count as writes too, in case it is made into bytes. */
export function setElement(walk: Walk, owner: Value, key: Value, value: Value, node?: Node): Value {
  if (isChoiceOf(key, isText)) return forEachArm(walk, key, (arm) => setElement(walk, owner, arm, value));
  const thing = walk.things.get(owner);
  const mayBeBytes =
    isIndex(key) && !isUnset(owner) && (!isOpaque(walk, value) || !walk.things.has(value) || !thing?.isList);
  const view = mayBeBytes ? viewOf(walk, owner, node) : undefined;
  if (view) accessElement(walk, view, key, value);
  if (view && !view.isAssumed && !thing?.isList) return value;
  const name = view && !thing?.isList ? undefined : nameIn(key);
  const end = thing?.isList && isIndex(key) ? constantIn(getMember(walk, owner, "length")) : undefined;
  if (end !== undefined && !(Number(name) < end))
    store(walk, cellOf(walk, owner, "length"), name === undefined ? walk.unknown() : walk.constant(Number(name) + 1));
  if (name !== undefined) return setMember(walk, owner, name, value);
  openUp(walk, owner, value);
  noteMember(walk, { name: isIndex(key) ? "[]" : "", owner, born: owner.id, at: owner.at }, value);
  return value;
}

/** The present code gives an object members whose names are not known. */
export function openUp(walk: Walk, owner: Value, value?: Value): void {
  const thing = walk.things.get(owner);
  if (thing?.made) thing.made = "open";
  if (!thing?.made || thing.view) return;
  const cell = cellOf(walk, owner, quoted(walk.frame.body.file, walk.node).replace(/\]:.*/, "]"));
  Object.assign(cell, { standsForMore: true, first: value && walk.things.get(value)?.shape && value });
}

export function newList(walk: Walk, items: readonly Value[], length: Value = walk.constant(items.length)): Value {
  const list = newObject(walk, { isList: true });
  // A list that starts empty is there to be filled, which other code may have done by now.
  if (items.length > 0 || !walk.isEarlier) store(walk, cellOf(walk, list, "length"), length);
  items.forEach((item, index) => setMember(walk, list, String(index), item));
  return list;
}
