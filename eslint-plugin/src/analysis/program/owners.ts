import { only } from "../collections";
import { type Analysis, query } from "../file";
import { CONSTRUCTOR_NAME } from "../knowledge/hints/program-names";
import { type ClassNode, consumerOf, isClass, isFunction, memberOf, type Node, unwrap } from "../syntax/ast";
import { annotationOn, instancesOf } from "../syntax/declarations";
import { slotOf } from "./fields";
import type { Slot } from "./slots";

/**
 * What a field belongs to: the body of a class or constructor function for its instances, the class or function itself
 * for statics, an object literal or enum, or else the slot through which an unknown object is reached.
 */
export type Owner = Node | Slot;

export const ownerOf = query(undefined, (file, wrapped: Node): Owner | undefined => {
  const node = unwrap(wrapped);
  if (node.type === "ThisExpression" || node.type === "Super") return receiverAt(file, node);
  if (node.type === "ObjectExpression" || node.type === "TSEnumDeclaration" || isClass(node) || isFunction(node))
    return node;
  if (node.type === "NewExpression") return instancesOfOwner(ownerOf(file, node.callee));
  if (node.type === "CallExpression") {
    const [frozen] = node.arguments;
    return frozen && memberOf(node.callee)?.name === "freeze" ? ownerOf(file, frozen) : undefined;
  }
  const member = memberOf(node);
  if (member?.name === "prototype") return instancesOfOwner(ownerOf(file, member.object));
  const slot = slotOf(file, node);
  const value = only(slot?.writes)?.value;
  const through = value && ownerOf(file, value);
  // Only variables are followed as other names for an unknown object, as in `membersReadFrom`.
  const same =
    through && ("type" in through || (node.type === "Identifier" && value.type !== "CallExpression"))
      ? through
      : undefined;
  return same ?? (slot && annotatedClass(file, slot)) ?? slot;
});

export function ownerOfMention(file: Analysis, mention: Node): Owner | undefined {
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

function instancesOfOwner(constructor: Owner | undefined): Owner | undefined {
  return constructor && "type" in constructor ? instancesOf(constructor) : undefined;
}

function annotatedClass(file: Analysis, { declaration }: Slot): Owner | undefined {
  const type = annotationOn(declaration);
  return type?.type === "TSTypeReference" ? instancesOfOwner(ownerOf(file, type.typeName)) : undefined;
}

function receiverAt(file: Analysis, node: Node): Owner | undefined {
  for (let above = node.parent; above; above = above.parent) {
    if (above.type === "PropertyDefinition") return memberHolder(file, above);
    if (above.type === "StaticBlock") return above.parent.parent;
    if (above.type !== "FunctionDeclaration" && above.type !== "FunctionExpression") continue;
    const holder = consumerOf(above);
    if (holder.type === "MethodDefinition" || holder.type === "Property") return memberHolder(file, holder);
    const target = holder.type === "AssignmentExpression" ? memberOf(holder.left) : undefined;
    const isMethod = target && !CONSTRUCTOR_NAME.test(target.name);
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
    const inherited = instancesOfOwner(ownerOf(file, base));
    if (!inherited) break;
    lineage.push(inherited);
    base = classOf(inherited)?.superClass;
  }
  return lineage;
}
