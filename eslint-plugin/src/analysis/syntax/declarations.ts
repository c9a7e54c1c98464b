import type { TSESTree } from "@typescript-eslint/utils";
import { type ClassNode, type FunctionNode, isClass, nameOf, type Node } from "./ast";

/** A parameter without its modifiers and default. */
export function parameterPattern(parameter: Node): Node {
  const plain = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  return plain.type === "AssignmentPattern" ? plain.left : plain;
}

export function parametersOf(fn: FunctionNode): readonly Node[] {
  const [first] = fn.params;
  return first?.type === "Identifier" && first.name === "this" ? fn.params.slice(1) : fn.params;
}

export function isGetter(fn: Node): boolean {
  const holder = fn.parent;
  return (holder?.type === "MethodDefinition" || holder?.type === "Property") && holder.kind === "get";
}

export function isSetter(fn: Node): boolean {
  const holder = fn.parent;
  return (holder?.type === "MethodDefinition" || holder?.type === "Property") && holder.kind === "set";
}

export function constructorOf({ body }: ClassNode): Node | undefined {
  // Overloads come first, and have no body.
  const member = body.body.findLast((member) => member.type === "MethodDefinition" && member.kind === "constructor");
  return member?.type === "MethodDefinition" ? member.value : undefined;
}

/** The body of a class or constructor function stands for its instances. */
export function instancesOf(constructor: Node): Node | undefined {
  const isPlainFunction = constructor.type === "FunctionDeclaration" || constructor.type === "FunctionExpression";
  return isPlainFunction || isClass(constructor) ? constructor.body : undefined;
}

export function annotationOn(declaration: Node | undefined): TSESTree.TypeNode | undefined {
  const node = declaration && parameterPattern(declaration);
  const annotation = node && "typeAnnotation" in node ? node.typeAnnotation : undefined;
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
}

/** The `u32` of `: u32`. */
export function referencedName(type: Node | undefined): string | undefined {
  return type?.type === "TSTypeReference" ? nameOf(type.typeName) : undefined;
}
