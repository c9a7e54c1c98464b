import type * as ts from "typescript";
import type { Analysis } from "../../file";
import type { Node } from "../../syntax/ast";
import { hinted, joinAll, proven, type Storage, storageNamed, UNKNOWN } from "./storage";

/** What the type checker says, where typed linting is on. Only its methods are used, so `typescript` is never loaded. */
export function checkedStorage(file: Analysis, node: Node): Storage {
  const services = file.sourceCode.parserServices;
  const checker = services?.program?.getTypeChecker();
  const checkedNode = checker && services?.esTreeNodeToTSNodeMap?.get(node);
  if (!checker || !checkedNode) return UNKNOWN;
  const type = checker.getTypeAtLocation(checkedNode);
  const constraint = checker.getBaseConstraintOfType(type) ?? type;
  const storage = storageOfType(checker, constraint);
  // A view also meets a constraint such as `{}` or `ArrayLike<number>`.
  return constraint !== type && storage.kind === "object" ? UNKNOWN : storage;
}

function storageOfType(checker: ts.TypeChecker, type: ts.Type): Storage {
  if (type.isUnion()) return joinAll(type.types.map((option) => storageOfType(checker, option)));
  if (type.isIntersection()) {
    return (
      type.types.map((part) => storageOfType(checker, part)).find(({ kind }) => kind !== "object") ?? proven("object")
    );
  }
  if (checker.isTupleType(type)) return proven("array");
  if (type.isNumberLiteral()) return proven("number");
  const symbol = type.getSymbol();
  if (!symbol) return storageNamed(checker.typeToString(checker.getBaseTypeOfLiteralType(type))) ?? UNKNOWN;
  if (isTypeParameter(type)) return UNKNOWN;
  if (symbol.name === "Promise") {
    const awaited = checker.getAwaitedType(type);
    return awaited && awaited !== type ? storageOfType(checker, awaited) : UNKNOWN;
  }
  if (symbol.name === "Memory" && type.getProperty("grow")) return proven("memory");
  const builtIn = storageNamed(symbol.name);
  if (builtIn) return builtIn;
  const base = type.getBaseTypes()?.[0];
  const inherited = base && storageOfType(checker, base);
  return inherited && inherited.kind !== "object" ? hinted(inherited) : proven("object");
}

/** The checker's own test narrows every other type to `never`. */
function isTypeParameter(type: ts.Type): boolean {
  return type.isTypeParameter();
}
