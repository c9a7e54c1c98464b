import type { TSESTree } from "@typescript-eslint/utils";
import { addTo, groupBy } from "../../collections";
import { type Analysis, cached, perFile, query } from "../../file";
import { COPIES_MEMBERS, DEFINES_GETTERS, DEFINES_METHODS } from "../../knowledge/language";
import { consumerOf, isCall, isFunction, keyName, memberOf, nameOf, type Node, writerOf } from "../../syntax/ast";
import { instancesOf } from "../../syntax/declarations";
import { stringIn } from "../../syntax/literals";
import { nodeIndex } from "../../syntax/node-index";
import { newField } from "../fields";
import { ownerOfMention } from "../owners";
import { exportNamed, exportOfNamespace } from "./exports";
import { ancestryOf } from "./inheritance";
import { type Definition, isNode, type Meaning } from "./meaning";
import { follow, objectOf } from "./objects";
import { signatureIn } from "./types";

/** What `object.name` stands for. */
export function memberIn(file: Analysis, object: Node, name: string): Meaning | undefined {
  switch (object.type) {
    case "Program":
      return exportNamed(file, name);
    case "TSModuleDeclaration":
      return exportOfNamespace(file, object, name);
    case "TSInterfaceDeclaration":
    case "TSTypeLiteral":
      return signatureIn(file, object, name);
    default:
      return name === "prototype" ? instancesOf(object) : fieldIn(file, object, name);
  }
}

/** What `super.name` stands for. No subclass can take its place. */
export function inheritedMember(file: Analysis, base: Definition, name: string): Meaning | undefined {
  return isNode(base) ? memberOfAncestry(file, base, name, []) : follow(file, base, `.${name}`);
}

/** A value of a class may be one of a subclass, so what those define counts too. */
export function fieldIn(file: Analysis, object: Node, name: string): Meaning | undefined {
  const keys = keysNamed(file, name);
  const key = keys.get(object) ?? { object, name };
  keys.set(object, key);
  return fieldWithKey(file, key);
}

interface Key {
  object: Node;
  name: string;
}

const keysNamed = cached<string, Map<Node, Key>>(() => new Map());

const fieldWithKey = query(undefined, (file, { object, name }: Key): Meaning | undefined =>
  memberOfAncestry(file, object, name, membersNamed(file, name)?.overriding.get(object) ?? []),
);

function memberOfAncestry(
  file: Analysis,
  object: Node,
  name: string,
  overriding: readonly Node[],
): Meaning | undefined {
  const definitions = [...overriding];
  for (const ancestor of ancestryOf(file, object)) {
    if (!isNode(ancestor))
      return definitions.length > 0 ? newField(file, name, definitions) : follow(file, ancestor, `.${name}`);
    const own = membersNamed(file, name)?.own.get(ancestor) ?? [];
    const other = own.length === 0 && definitions.length === 0 ? undeclaredMember(file, ancestor, name) : undefined;
    if (other) return other;
    if (own.some((definition) => mayBeSpreadOver(file, definition))) return undefined;
    definitions.push(...own);
    // A method hides the one that it overrides, whereas every class in the line may write a field.
    if (own.some(definesMethod)) break;
  }
  return definitions.length > 0 ? newField(file, name, definitions) : undefined;
}

function definesMethod(definition: Node): boolean {
  const writer = writerOf(definition);
  const value = writer?.type === "AssignmentExpression" ? writer.right : "value" in definition && definition.value;
  return typeof value === "object" && value !== null && isFunction(value as Node);
}

interface Members {
  /** The declarations and assignments, by the object that they are made on. */
  own: Map<Node, Node[]>;
  /** Those of its subclasses. */
  overriding: Map<Node, Node[]>;
}

const membersNamed = query(undefined, (file, name: string): Members | undefined => {
  const definitions = (nodeIndex(file).properties.get(name) ?? []).filter(isDefinition);
  const own = groupBy(definitions, (definition) => holderOf(file, definition));
  const overriding = new Map<Node, Node[]>();
  for (const [holder, nodes] of own) {
    for (const ancestor of ancestryOf(file, holder).slice(1).filter(isNode)) {
      for (const node of nodes) addTo(overriding, ancestor, node);
    }
  }
  return { own, overriding };
});

function isDefinition(mention: Node): boolean {
  return mention.type === "MemberExpression"
    ? writerOf(mention) !== undefined
    : mention.parent?.type !== "ObjectPattern";
}

function holderOf(file: Analysis, definition: Node): Node | undefined {
  const object = memberOf(definition)?.object ?? targetOfCopy(definition.parent);
  const holder = object ? objectOf(file, object) : ownerOfMention(file, definition);
  return isNode(holder) ? holder : undefined;
}

/** The `target` of `Object.assign(target, literal)`. */
function targetOfCopy(literal: Node | undefined): Node | undefined {
  const call = literal?.type === "ObjectExpression" ? consumerOf(literal) : undefined;
  if (!call || !isCall(call) || !COPIES_MEMBERS.has(nameOf(call.callee) ?? "")) return undefined;
  return call.arguments[0] === literal ? undefined : call.arguments[0];
}

/** A member that is abstract, defined by a call, or spread from another object. */
function undeclaredMember(file: Analysis, object: Node, name: string): Meaning | undefined {
  const described = describedMembers(file)
    .get(name)
    ?.find((member) => holderOfDescribed(file, member) === object);
  if (described) return described.meaning;
  if (object.type === "ClassBody") return abstractMember(file, object, name);
  const [spread, ...others] = spreadsIn(file, object);
  return spread && others.length === 0 ? follow(file, spread.argument, `.${name}`) : undefined;
}

const spreadsIn = cached((_, object: Node): TSESTree.SpreadElement[] =>
  object.type === "ObjectExpression" ? object.properties.filter((part) => part.type === "SpreadElement") : [],
);

/** `{ size: 4, ...options }` may have any size. */
function mayBeSpreadOver(file: Analysis, definition: Node): boolean {
  const spread = definition.parent && spreadsIn(file, definition.parent).at(-1);
  return spread !== undefined && spread.range[0] > definition.range[0];
}

function abstractMember(file: Analysis, body: Node, name: string): Meaning | undefined {
  const member = nodeIndex(file).hasTypes ? signatureIn(file, body, name) : undefined;
  return isNode(member) && "static" in member && !member.static ? member : undefined;
}

interface DescribedMember {
  target: Node;
  isOnInstances?: boolean;
  meaning: Meaning;
}

function holderOfDescribed(file: Analysis, { target, isOnInstances }: DescribedMember): Node | undefined {
  const object = objectOf(file, target);
  if (!isNode(object)) return undefined;
  return isOnInstances ? instancesOf(object) : object;
}

/** What `Object.defineProperty` and the compilers' helpers define, by name. */
const describedMembers = perFile((file): Map<string, DescribedMember[]> => {
  const members = new Map<string, DescribedMember[]>();
  const argumentsOf = (name: string): Node[][] =>
    nodeIndex(file)
      .callsByName.get(name)
      ?.map((call) => call.arguments) ?? [];
  const add = (
    key: Node | undefined,
    descriptor: Node | undefined,
    target: Node | undefined,
    isOnInstances?: boolean,
  ): void => {
    const [name, getter] = [stringIn(key), valueIn(descriptor, "get")];
    const meaning = getter ? { resultOf: getter } : valueIn(descriptor, "value");
    if (name !== undefined && meaning && target) addTo(members, name, { target, isOnInstances, meaning });
  };
  for (const [target, key, descriptor] of argumentsOf("defineProperty")) add(key, descriptor, target);
  for (const [target, methods, statics] of argumentsOf(DEFINES_METHODS)) {
    for (const list of [methods, statics]) {
      const descriptors = list?.type === "ArrayExpression" ? list.elements : [];
      for (const item of descriptors) if (item) add(valueIn(item, "key"), item, target, list === methods);
    }
  }
  for (const [target, getters] of argumentsOf(DEFINES_GETTERS)) {
    for (const { key, computed, value } of propertiesOf(getters)) {
      if (target) addTo(members, keyName(key, computed) ?? "", { target, meaning: { resultOf: value } });
    }
  }
  return members;
});

function propertiesOf(literal: Node | undefined): TSESTree.Property[] {
  return literal?.type === "ObjectExpression" ? literal.properties.filter((part) => part.type === "Property") : [];
}

function valueIn(literal: Node | undefined, name: string): Node | undefined {
  return propertiesOf(literal).find(({ key, computed }) => keyName(key, computed) === name)?.value;
}
