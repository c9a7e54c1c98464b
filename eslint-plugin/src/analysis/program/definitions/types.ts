import type { TSESTree } from "@typescript-eslint/utils";
import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { LIST_TYPES, TRANSPARENT_TYPES } from "../../knowledge/language";
import { keyName, type Node } from "../../syntax/ast";
import { annotationOn } from "../../syntax/declarations";
import { type Slot, variableSlot } from "../slots";
import { agreed, type Definition, isImported, isNode, type Meaning, NO_OBJECT } from "./meaning";
import { follow, meaningOf, settled } from "./objects";

const CALLABLE = wordSet("TSFunctionType TSMethodSignature TSDeclareFunction TSEmptyBodyFunctionExpression");

export function isCallableType(node: Node): boolean {
  return CALLABLE.has(node.type);
}

export function returnTypeOf(fn: Node): Node | undefined {
  return "returnType" in fn ? fn.returnType?.typeAnnotation : undefined;
}

/** The interface, alias or type parameter that a name declares. */
export function typeDeclaredAs({ declaration }: Slot): Node | undefined {
  const declared = declaration?.parent;
  if (declared?.type === "TSTypeAliasDeclaration") return declared.typeAnnotation;
  if (declared?.type === "TSTypeParameter") return declared.constraint;
  return declared?.type === "TSInterfaceDeclaration" ? declared : undefined;
}

/** The values of the type with this name. */
function typeNamed(file: Analysis, name: Node): Meaning | undefined {
  const meaning = meaningOf(file, name);
  return meaning && follow(file, meaning, "new");
}

/** Looks through names and wrappers, to the type that has the members. */
export function definitionOfType(file: Analysis, type: Node): Definition | undefined {
  switch (type.type) {
    case "TSInterfaceDeclaration":
    case "TSTypeLiteral":
    case "TSArrayType":
      return type;
    case "TSNullKeyword":
    case "TSUndefinedKeyword":
      return NO_OBJECT;
    case "TSUnionType":
      return agreed(type.types, (option) => settled(file, option));
    case "TSTypeOperator":
      return type.operator === "readonly" ? settled(file, type.typeAnnotation) : undefined;
    case "TSPropertySignature":
    case "TSAbstractPropertyDefinition":
      return settled(file, annotationOn(type));
    case "TSAbstractMethodDefinition":
      return type.value;
    case "TSTypeReference":
      return definitionOfReference(file, type);
    default:
      return isCallableType(type) ? type : undefined;
  }
}

function definitionOfReference(file: Analysis, type: TSESTree.TSTypeReference): Definition | undefined {
  const { typeName, typeArguments } = type;
  if (typeName.type !== "Identifier" || variableSlot(file, typeName)) return settled(file, typeNamed(file, typeName));
  if (TRANSPARENT_TYPES.has(typeName.name)) return settled(file, typeArguments?.params[0]);
  return LIST_TYPES.has(typeName.name) ? type : undefined;
}

export function itemTypeOf(list: Node): Node | undefined {
  if (list.type === "TSArrayType") return list.elementType;
  // No other reference is a definition.
  return list.type === "TSTypeReference" ? list.typeArguments?.params[0] : undefined;
}

/** How many interfaces, each extending the next, are searched. */
const MAX_EXTENDED = 8;

/** The signature of a member in an interface or type literal, or in what it extends. */
export function signatureIn(file: Analysis, type: Node, name: string, depth = 0): Meaning | undefined {
  const own = membersOf(type).find(
    (member) => "computed" in member && "key" in member && keyName(member.key, member.computed) === name,
  );
  if (own || type.type !== "TSInterfaceDeclaration" || depth > MAX_EXTENDED) return own;
  const bases = type.extends.map(({ expression }) => settled(file, typeNamed(file, expression)));
  for (const base of bases.filter(isNode)) {
    const inherited =
      base.type === "ClassBody" ? follow(file, base, `.${name}`) : signatureIn(file, base, name, depth + 1);
    if (inherited) return inherited;
  }
  const imported = bases.find(isImported);
  return imported && follow(file, imported, `.${name}`);
}

function membersOf(type: Node): readonly Node[] {
  if (type.type === "TSTypeLiteral") return type.members;
  if (type.type === "ClassBody") return type.body;
  return type.type === "TSInterfaceDeclaration" ? type.body.body : [];
}
