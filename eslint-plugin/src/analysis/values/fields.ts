import { addTo, only } from "../collections";
import { type Analysis, cached, query } from "../file";
import {
  type ClassNode,
  consumerOf,
  isClass,
  isFunction,
  keyName,
  memberOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { nodeIndex, parameterPattern } from "../syntax/nodes";
import { newSlot, type Slot, variableSlot, type Write, writeTo } from "./slots";

/**
 * What a field belongs to: the body of a class or constructor function for its instances, the class or function itself
 * for statics, an object literal or enum, or else the slot through which an unknown object is reached.
 */
export type Owner = Node | Slot;

/** The variable or field that a name or member refers to. */
export function slotOf(file: Analysis, wrapped: Node): Slot | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return variableSlot(file, node);
  const name = memberOf(node)?.name;
  return name === undefined ? undefined : fieldsNamed(file, name)?.byNode.get(node);
}

/** The field that a property of an object literal or class declares. */
export function declaredField(file: Analysis, declaration: Node): Slot | undefined {
  const name = "key" in declaration ? keyName(declaration.key as Node, false) : undefined;
  return name === undefined ? undefined : fieldsNamed(file, name)?.byNode.get(declaration);
}

export function fieldOf(file: Analysis, owner: Owner, name: string): Slot | undefined {
  const fields = fieldsNamed(file, name)?.byOwner;
  return lineageOf(file, owner)
    .map((ancestor) => fields?.get(ancestor))
    .findLast((slot) => slot !== undefined);
}

/** Whether the file writes a property of this name on an object that it cannot identify, which may be this one. */
export function mayBeWrittenElsewhere(file: Analysis, field: Slot): boolean {
  const strays = fieldsNamed(file, field.name)?.strayWrites;
  return strays === undefined || strays.some((slot) => slot !== field);
}

interface Fields {
  byNode: Map<Node, Slot>;
  byOwner: Map<Owner, Slot>;
  strayWrites: (Slot | undefined)[];
}

const fieldsNamed = query(undefined, (file, name: string): Fields | undefined => {
  const fields = fieldStore(file, name);
  if (fields.byNode.size > 0) return fields;
  const mentions = new Map<Owner, Node[]>();
  for (const node of nodeIndex(file).properties.get(name) ?? []) {
    const owner = holderOf(file, node);
    if (owner) addTo(mentions, owner, node);
    else if (writerOf(node)) fields.strayWrites.push(undefined);
  }
  for (const [owner, nodes] of mentions) {
    const declarer = lineageOf(file, owner).findLast((ancestor) => mentions.has(ancestor)) ?? owner;
    const slot = fields.byOwner.get(declarer) ?? { ...newSlot(file, name, "field"), isExposed: !name.startsWith("#") };
    fields.byOwner.set(declarer, slot);
    for (const node of nodes) {
      fields.byNode.set(node, slot);
      addMention(slot, node);
    }
    if ("writes" in owner && slot.writes.length > 0) fields.strayWrites.push(slot);
  }
  for (const slot of fields.byOwner.values()) slot.writes.sort((a, b) => a.time - b.time);
  return fields;
});

// Slots are compared by identity, so they must survive the forgetting of provisional answers.
const fieldStore = cached<string, Fields>(() => ({ byNode: new Map(), byOwner: new Map(), strayWrites: [] }));

function addMention(slot: Slot, node: Node): void {
  if (node.type === "MemberExpression") {
    const writer = writerOf(node);
    const write = writer && writeTo(node);
    if (write) slot.writes.push(write);
    if (!write || write.value === writer || writer.type === "UpdateExpression") slot.reads.push(node);
  } else if (node.parent?.type === "ObjectPattern") {
    slot.reads.push(node);
  } else {
    slot.declaration ??= node;
    if ("accessibility" in node && node.accessibility === "private") slot.isExposed = false;
    const write = initialWrite(node);
    if (write) slot.writes.push(write);
  }
}

function initialWrite(site: Node): Write | undefined {
  const time = site.range[1];
  if (site.type === "TSEnumMember") return { site, value: site.initializer, time };
  if (site.type === "TSParameterProperty") return { site, value: parameterPattern(site), time };
  const value = "value" in site ? (site.value as Node | null) : null;
  return value && value.type !== "TSEmptyBodyFunctionExpression" ? { site, value, time } : undefined;
}

function holderOf(file: Analysis, mention: Node): Owner | undefined {
  const member = memberOf(mention);
  if (member) return ownerOf(file, member.object);
  if (mention.type === "TSEnumMember") return mention.parent.parent;
  if (mention.type === "TSParameterProperty") return mention.parent.parent.parent;
  return memberHolder(file, mention);
}

function memberHolder(file: Analysis, declaration: Node): Owner | undefined {
  const container = declaration.parent;
  if (container?.type === "ClassBody")
    return "static" in declaration && declaration.static ? container.parent : container;
  const assignment = container?.parent;
  const isPrototype = assignment?.type === "AssignmentExpression" && memberOf(assignment.left)?.name === "prototype";
  return isPrototype ? ownerOf(file, assignment.left) : container;
}

export const ownerOf = query(undefined, (file, wrapped: Node): Owner | undefined => {
  const node = unwrap(wrapped);
  if (node.type === "ThisExpression" || node.type === "Super") return receiverAt(file, node);
  if (node.type === "ObjectExpression" || node.type === "TSEnumDeclaration" || isClass(node) || isFunction(node))
    return node;
  if (node.type === "NewExpression") return instancesOf(ownerOf(file, node.callee));
  if (node.type === "CallExpression") {
    const [frozen] = node.arguments;
    return frozen && memberOf(node.callee)?.name === "freeze" ? ownerOf(file, frozen) : undefined;
  }
  const member = memberOf(node);
  if (member?.name === "prototype") return instancesOf(ownerOf(file, member.object));
  const slot = slotOf(file, node);
  const value = only(slot?.writes)?.value;
  return (value && ownerOf(file, value)) ?? (slot && annotatedClass(file, slot)) ?? slot;
});

function instancesOf(constructor: Owner | undefined): Owner | undefined {
  return constructor && "type" in constructor && (isClass(constructor) || isFunction(constructor))
    ? constructor.body
    : undefined;
}

function annotatedClass(file: Analysis, { declaration }: Slot): Owner | undefined {
  const annotated = declaration && parameterPattern(declaration);
  const annotation = annotated && "typeAnnotation" in annotated ? annotated.typeAnnotation : undefined;
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  return type?.type === "TSTypeReference" ? instancesOf(ownerOf(file, type.typeName)) : undefined;
}

function receiverAt(file: Analysis, node: Node): Owner | undefined {
  for (let above = node.parent; above; above = above.parent) {
    if (above.type === "PropertyDefinition") return memberHolder(file, above);
    if (above.type === "StaticBlock") return above.parent.parent;
    if (above.type !== "FunctionDeclaration" && above.type !== "FunctionExpression") continue;
    const holder = consumerOf(above);
    if (holder.type === "MethodDefinition" || holder.type === "Property") return memberHolder(file, holder);
    const target = holder.type === "AssignmentExpression" ? memberOf(holder.left) : undefined;
    const isMethod = target && !/^([A-Z]|exports$)/.test(target.name);
    return isMethod ? ownerOf(file, target.object) : above.body;
  }
  return undefined;
}

export function classOf(owner: Owner | undefined): ClassNode | undefined {
  return owner && "type" in owner && owner.type === "ClassBody" ? owner.parent : undefined;
}

/** An owner, followed by the classes in this file that it inherits from. */
export function lineageOf(file: Analysis, owner: Owner): Owner[] {
  const lineage = [owner];
  for (let base = classOf(owner)?.superClass; base && lineage.length < 16;) {
    const inherited = instancesOf(ownerOf(file, base));
    if (!inherited) break;
    lineage.push(inherited);
    base = classOf(inherited)?.superClass;
  }
  return lineage;
}
