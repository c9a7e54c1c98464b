import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { slotOf } from "../../program/fields";
import { locate, type Located } from "../../program/imports/locate";
import {
  bodyOf,
  callOf,
  closest,
  contains,
  isClass,
  isFunction,
  memberOf,
  memberOn,
  methodOf,
  type Node,
} from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { typeDeclaredBy } from "../declared-types";
import type { Invocation } from "./calls";
import { closureAt, instanceOf } from "./entries";
import { getMember } from "./members";
import type { Run } from "./run";
import { noteDeclaredCursor } from "./streams";
import { type Instance, isOpenable, type Value } from "./values";

/** The function or class behind an import, or else the value as it is. */
export function definitionOf(run: Run, value: Value): Value {
  const site = value.kind === "unknown" && run.mayFollowCalls ? value.named : undefined;
  const found = site && locate(site.frame.file, site.node);
  return (
    (found && (isFunction(found.node) || isClass(found.node)) ? closureAt(found.file, found.node) : undefined) ?? value
  );
}

/** The method that is called on an object of which only the class is known. The object takes on that class. */
export function methodBehind(run: Run, { callee, node }: Invocation): Instance | undefined {
  const member = callee.kind === "unknown" ? callee.member : undefined;
  const [owner, object] = [member?.owner, methodOf(node)?.object];
  if (owner) noteDeclaredCursor(run, owner, object);
  if (!member || !owner || !object || !isOpenable(owner) || (owner.model ?? owner.stream) || !run.mayFollowCalls)
    return undefined;
  if (owner.kind === "unknown" && (owner.global !== undefined || (owner.isImported && !owner.member))) return undefined;
  const { file } = run.frame;
  const model =
    modelOf(locate(file, object)) ?? homeOf(locate(file, memberOn(object) ?? object) ?? likeliestMethod(file, object));
  if (!model) return undefined;

  const own = owner.members;
  owner.model = model;
  const method = getMember(run, owner, member.name, node);
  if (method.kind !== "instance") return (owner.model = undefined);
  model.label = owner.label;
  // What the code has already done to the object still holds.
  for (const [name, cell] of own ?? []) if (run.state.values.has(cell)) model.members.set(name, cell);
  return method;
}

/** `locate` gives an instance as the body of its class or constructor. */
function modelOf(found: Located | undefined): Instance | undefined {
  const isInstance = found?.node.type === "ClassBody" || found?.node.type === "BlockStatement";
  const type = isInstance ? closureAt(found.file, found.node.parent as Node) : undefined;
  return type && instanceOf(type, true);
}

function homeOf(found: Located | undefined): Instance | undefined {
  const home = found && isFunction(found.node) ? closureAt(found.file, found.node)?.code?.home : undefined;
  if (home?.kind !== "instance") return undefined;
  if (home.owner) return instanceOf(home.owner, true);
  // Each object that a factory makes has variables of its own.
  const remade =
    found && bodyOf(found.node).type !== "Program" ? closureAt(found.file, found.node, true)?.code?.home : home;
  return remade?.kind === "instance" ? remade : undefined;
}

/** For an object with no type: the method of the one class in the file that has all that are called on it. */
const likeliestMethod = query(undefined, (file: Analysis, object: Node): Located | undefined => {
  const calls = (slotOf(file, object)?.reads ?? []).flatMap((read) => {
    const member = memberOn(read);
    return member && callOf(member) ? (memberOf(member)?.name ?? []) : [];
  });
  const name = memberOf(memberOn(object) ?? object)?.name ?? "";
  const method = only(methodsNamed(file, name));
  const type = method && closest(method, isClass);
  const isTelling = calls.some((each) => typeDeclaredBy(each)) && !contains(type ?? object, object);
  const hasAll = type && calls.every((each) => methodsNamed(file, each).some((other) => contains(type, other)));
  return method && isTelling && hasAll && locate(file, object) === undefined ? { file, node: method } : undefined;
});

function methodsNamed(file: Analysis, name: string): Node[] {
  return (nodeIndex(file).properties.get(name) ?? []).flatMap((node) =>
    node.type === "MethodDefinition" ? node.value : [],
  );
}
