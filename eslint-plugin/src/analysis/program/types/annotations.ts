import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { mayNameBinaryType } from "../../knowledge/hints/memory";
import { ITEM_CALLBACKS } from "../../knowledge/language";
import { ITERATIONS } from "../../knowledge/list-methods";
import { TRANSPARENT_GENERICS, TYPE_KEYWORDS } from "../../knowledge/platform/types";
import { consumerOf, isFunction, isWrapper, keyName, memberOf, methodOf, nameOf, type Node } from "../../syntax/ast";
import { annotationOn, referencedName } from "../../syntax/declarations";
import { nodeIndex } from "../../syntax/node-index";
import { slotOf } from "../fields";
import { functionOf } from "../functions";
import { importedType } from "../imports/questions";
import { variableNamed } from "../scopes";
import type { Write } from "../writes";
import { hinted, joinAll, NOTHING, OBJECT, proven, type Storage, storageNamed, UNKNOWN } from "./storage";

type Type = TSESTree.TypeNode;

/** What TypeScript syntax says about an expression, if anything. */
export function annotatedStorage(file: Analysis, node: Node): Storage | undefined {
  const type = nodeIndex(file).hasTypes ? declaredTypeOf(file, node) : undefined;
  return type && storageOfType(file, type);
}

/** Whether the type of a parameter lets a caller leave it out. */
export function isDeclaredOptional(declaration: Node): boolean {
  if ("optional" in declaration && declaration.optional) return true;
  const type = annotationOn(declaration);
  return type?.type === "TSUnionType" && type.types.some((option) => option.type === "TSUndefinedKeyword");
}

/** The numbers in a declared type such as `8 | 16 | 32`. */
export function literalsAllowedFor(file: Analysis, declaration: Node): number[] | undefined {
  const declared = annotationOn(declaration);
  const type = declared && resolve(file, declared);
  if (type?.type !== "TSUnionType") return undefined;
  const values = type.types.map((option) =>
    option.type === "TSLiteralType" && option.literal.type === "Literal" ? option.literal.value : undefined,
  );
  return values.every((value) => typeof value === "number") ? values : undefined;
}

const declaredTypeOf = query(undefined, (file, node: Node): Type | undefined => {
  const asserted = node.type === "TSAsExpression" || node.type === "TSTypeAssertion" ? node.typeAnnotation : undefined;
  if (asserted && referencedName(asserted) !== "const") return asserted;
  if (isWrapper(node)) return declaredTypeOf(file, node.expression);
  if (node.type === "AwaitExpression") return declaredTypeOf(file, node.argument);
  if (node.type === "ObjectPattern") return annotationOn(node);
  if (node.type === "CallExpression") return returnTypeOf(file, node.callee);
  if (node.type === "MemberExpression" && !memberOf(node)) return itemType(file, declaredTypeOf(file, node.object));

  const slot = slotOf(file, node);
  const own = annotationOn(slot?.declaration);
  if (own) return own;
  const member = memberOf(node);
  const objectType = member && declaredTypeOf(file, member.object);
  if (objectType) return annotationOn(memberOfType(file, objectType, member.name, 0));
  // A field has the type of what it is given only where a literal declares it.
  const sole = only(slot?.writes);
  const write = slot?.kind === "field" && sole?.site.type !== "Property" ? undefined : sole;
  const list = write && listWalkedBy(write);
  if (list) return itemType(file, declaredTypeOf(file, list));
  return write?.value && !isFunction(write.value) ? declaredTypeOf(file, write.value) : undefined;
});

/** The list whose items a variable takes in turn, in a loop, a pattern or a callback. */
function listWalkedBy({ element, parameter }: Write): Node | undefined {
  const method = parameter && methodOf(consumerOf(parameter.fn));
  const item = method && (ITERATIONS.get(method.name)?.item ?? 0);
  return method && ITEM_CALLBACKS.has(method.name) && parameter.index === item ? method.object : element?.list;
}

function returnTypeOf(file: Analysis, callee: Node): Type | undefined {
  const member = memberOf(callee);
  const objectType = member && declaredTypeOf(file, member.object);
  const declared = slotOf(file, callee)?.declaration?.parent;
  const signature =
    functionOf(file, callee) ??
    declaredTypeOf(file, callee) ??
    (objectType && memberOfType(file, objectType, member.name, 0)) ??
    (declared?.type === "TSDeclareFunction" ? declared : undefined);
  return signature && "returnType" in signature ? signature.returnType?.typeAnnotation : undefined;
}

function itemType(file: Analysis, listType: Type | undefined): Type | undefined {
  const type = listType && resolve(file, listType);
  if (type?.type === "TSArrayType") return type.elementType;
  const isList = type?.type === "TSTypeReference" && storageNamed(typeNameOf(type.typeName))?.kind === "array";
  return isList ? type.typeArguments?.params[0] : undefined;
}

function typeNameOf(name: Node): string {
  return name.type === "TSQualifiedName" ? `${typeNameOf(name.left)}.${name.right.name}` : (nameOf(name) ?? "");
}

function declarationNamed(file: Analysis, name: Node): Node | undefined {
  return name.type === "Identifier" ? variableNamed(file, name.name, name)?.defs[0]?.node : undefined;
}

/** Looks through aliases, constraints and wrappers, to a type or to the interface or class that it names. */
const resolve = query(undefined, (file, type: Node): Node | undefined => {
  if (type.type === "TSTypeOperator" && type.operator === "readonly") return type.typeAnnotation;
  if (type.type !== "TSTypeReference") return type;
  const declaration = declarationNamed(file, type.typeName);
  let inner: Type | undefined;
  if (declaration?.type === "TSTypeAliasDeclaration") inner = declaration.typeAnnotation;
  else if (declaration?.type === "TSTypeParameter") inner = declaration.constraint;
  else if (TRANSPARENT_GENERICS.has(typeNameOf(type.typeName))) inner = type.typeArguments?.params[0];
  else
    return declaration?.type === "TSInterfaceDeclaration" || declaration?.type === "ClassDeclaration"
      ? declaration
      : type;
  return inner && resolve(file, inner);
});

function memberOfType(file: Analysis, type: Type, name: string, depth: number): Node | undefined {
  const resolved = depth < 4 ? resolve(file, type) : undefined;
  if (resolved?.type === "TSUnionType") {
    const present = only(resolved.types.filter((option) => storageOfType(file, option) !== NOTHING));
    return present && memberOfType(file, present, name, depth + 1);
  }
  let members: Node[] = [];
  if (resolved?.type === "TSTypeLiteral") members = resolved.members;
  if (resolved?.type === "TSInterfaceDeclaration" || resolved?.type === "ClassDeclaration")
    members = resolved.body.body;
  return members.find((member) => "key" in member && keyName(member.key, false) === name);
}

/** What a type, an interface or a class says about its values. */
export const storageOfType: (file: Analysis, declared: Node) => Storage = query(UNKNOWN, (file, declared: Node) => {
  const type = resolve(file, declared);
  switch (type?.type) {
    case "TSUnionType":
      return joinAll(type.types.map((option) => storageOfType(file, option)));
    case "TSIntersectionType": {
      const parts = type.types.map((part) => storageOfType(file, part));
      return parts.find(({ kind }) => kind !== "object") ?? OBJECT;
    }
    case "TSArrayType":
    case "TSTupleType":
      return proven("array");
    case "TSLiteralType":
      return (type.literal.type === "Literal" ? storageNamed(typeof type.literal.value) : undefined) ?? UNKNOWN;
    case "TSTypeLiteral":
      return OBJECT;
    // A constructor may return anything, though few do.
    case "FunctionDeclaration":
    case "FunctionExpression":
      return hinted(OBJECT);
    case "TSInterfaceDeclaration":
      return derivedStorage(type.extends[0]?.expression);
    case "ClassDeclaration":
    case "ClassExpression":
      return derivedStorage(type.superClass);
    case "TSTypeReference":
      return storageOfReference(file, type);
    default:
      return storageNamed(TYPE_KEYWORDS.get(type?.type ?? "") ?? "") ?? UNKNOWN;
  }
});

/** A subclass of a view may override anything, so it is never proven to behave as one. */
export function derivedStorage(base: Node | null | undefined): Storage {
  const inherited = base ? storageNamed(nameOf(base) ?? "") : undefined;
  return inherited ? hinted(inherited) : OBJECT;
}

function storageOfReference(file: Analysis, type: TSESTree.TSTypeReference): Storage {
  const name = typeNameOf(type.typeName);
  return storageNamed(name) ?? importedType(file, type, storageOfType) ?? storageOfForeignType(name);
}

/** A type from another file. Its name may hint at binary data, and otherwise it is probably some object. */
export function storageOfForeignType(name: string): Storage {
  return mayNameBinaryType(name) ? UNKNOWN : hinted(OBJECT);
}
