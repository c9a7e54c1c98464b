import { closest, consumerOf, type FunctionNode, isFunction, keyName, nameOf, type Node } from "./ast";

/** The name of the variable, property or function declaration that a value goes to directly. */
export function givenName(node: Node): string | undefined {
  if (node.type === "FunctionDeclaration") return node.id?.name;
  const holder = consumerOf(node);
  switch (holder.type) {
    case "VariableDeclarator":
    case "TSEnumMember":
      return nameOf(holder.id);
    case "AssignmentExpression":
    case "AssignmentPattern":
      return nameOf(holder.left);
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition":
      return keyName(holder.key, holder.computed);
    default:
      return node.type === "FunctionExpression" ? node.id?.name : undefined;
  }
}

/** The nearest function around a node that has a name, so that a callback counts as part of its caller. */
export function namedFunctionAround(node: Node): FunctionNode | undefined {
  return closest(node, (above): above is FunctionNode => isFunction(above) && givenName(above) !== undefined);
}

export function functionNameAround(node: Node): string | undefined {
  const fn = namedFunctionAround(node);
  return fn && givenName(fn);
}

/** The name of the object literal or class that has a method. */
export function ownerName({ parent }: FunctionNode): string | undefined {
  if (parent.type === "Property") return givenName(parent.parent);
  if (parent.type !== "MethodDefinition") return undefined;
  const owner = parent.parent.parent;
  return owner.id?.name ?? givenName(owner);
}
