import { type Analysis, perFile, query } from "../../file";
import { INHERITS } from "../../knowledge/language";
import { isClass, isFunction, nameOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { ownerOf } from "../owners";
import { type Definition, isImported, isNode } from "./meaning";
import { follow, objectOf, settled } from "./objects";

const MAX_ANCESTORS = 16;

/** The object, then each one that it inherits from. An imported one ends the list. */
export function ancestryOf(file: Analysis, object: Node): Definition[] {
  const ancestry: Definition[] = [object];
  for (let base = baseOf(file, object); base && ancestry.length < MAX_ANCESTORS;) {
    ancestry.push(base);
    base = isNode(base) ? baseOf(file, base) : undefined;
  }
  return ancestry;
}

/** What a class, or the instances of a class or constructor, inherit from. */
export const baseOf = query(undefined, (file, object: Node): Definition | undefined => {
  if (isClass(object)) return object.superClass ? objectOf(file, object.superClass) : undefined;
  if (object.type === "ClassBody") return instancesOfBase(file, baseOf(file, object.parent));
  const linked = object.type === "BlockStatement" ? linkedBases(file, file.sourceCode.ast) : undefined;
  const base = linked?.get(object) ?? (object.parent && linked?.get(object.parent));
  return base && instancesOfBase(file, objectOf(file, base));
});

/** By the constructor or prototype that is given a base. */
const linkedBases = query<Node, Map<Definition | undefined, Node> | undefined>(
  undefined,
  (file) => new Map(prototypeLinks(file).map(({ derived, base }) => [objectOf(file, derived), base])),
);

/** What the members of `super` are looked up in. */
export function inheritedBy(file: Analysis, self: Node): Definition | undefined {
  const own = ownerOf(file, self);
  return isNode(own) ? baseOf(file, own) : undefined;
}

/** A base may be named by its constructor or by its prototype. */
function instancesOfBase(file: Analysis, base: Definition | undefined): Definition | undefined {
  const isConstructor = isImported(base)
    ? base.steps.at(-1) !== ".prototype" && base.steps.at(-1) !== "new"
    : isNode(base) && (isClass(base) || isFunction(base));
  return base && isConstructor ? settled(file, follow(file, base, "new")) : base;
}

/** `inherits(Derived, Base)`, `Derived.prototype = Object.create(Base.prototype)` and their kin. */
const prototypeLinks = perFile((file): { derived: Node; base: Node }[] => {
  const { callsByName, properties } = nodeIndex(file);
  const called = [...INHERITS]
    .flatMap((name) => callsByName.get(name) ?? [])
    .flatMap(({ arguments: [derived, base] }) => (derived && base ? { derived, base } : []));
  const assigned = (properties.get("prototype") ?? []).flatMap((derived) => {
    const writer = writerOf(derived);
    const base = writer?.type === "AssignmentExpression" ? prototypeOf(unwrap(writer.right)) : undefined;
    return base ? { derived, base } : [];
  });
  return [...called, ...assigned];
});

function prototypeOf(value: Node): Node | undefined {
  if (value.type === "NewExpression") return value;
  return value.type === "CallExpression" && nameOf(value.callee) === "create" ? value.arguments[0] : undefined;
}
