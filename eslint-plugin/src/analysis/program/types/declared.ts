import type { Analysis } from "../../file";
import { type FunctionNode, isClass, type Node } from "../../syntax/ast";
import { isNode } from "../definitions/meaning";
import { objectOf } from "../definitions/objects";
import { globalNameOf } from "../externals";
import { classOf, lineageOf, ownerOf } from "../owners";
import { annotatedStorage, derivedStorage, storageOfType } from "./annotations";
import { checkedStorage } from "./checker";
import { documentedReturn, documentedStorage } from "./jsdoc";
import { isSettled, isView, OBJECT, refine, type Storage, storageNamed, UNKNOWN } from "./storage";

/** Adds what an annotation, a doc comment or the type checker says of an expression. */
export function asDeclared(inferred: Storage, file: Analysis, node: Node): Storage {
  if (isSettled(inferred)) return inferred;
  const declared = refine(refine(inferred, documentedStorage(file, node)), annotatedStorage(file, node));
  return isSettled(declared) ? declared : refine(declared, checkedStorage(file, node));
}

export function asReturnedBy(inferred: Storage, file: Analysis, fn: FunctionNode): Storage {
  if (isSettled(inferred)) return inferred;
  const annotated = fn.returnType && storageOfType(file, fn.returnType.typeAnnotation);
  return refine(refine(inferred, documentedReturn(file, fn)), annotated);
}

/** What `this` or `new` gives, where the file has its class. */
export function storageOfInstance(file: Analysis, node: Node): Storage | undefined {
  const owner = ownerOf(file, node);
  if (!owner) return undefined;
  const rootClass = classOf(lineageOf(file, owner).at(-1));
  if (rootClass) return derivedStorage(rootClass.superClass);
  return "type" in owner ? OBJECT : UNKNOWN;
}

/** What a value is that passes `instanceof` with a class. */
export function storageOfClass(file: Analysis, name: Node): Storage | undefined {
  const global = globalNameOf(file, name);
  if (global !== undefined) return storageNamed(global);
  const declaration = objectOf(file, name);
  return isNode(declaration) && isClass(declaration) && !isView(derivedStorage(declaration.superClass))
    ? OBJECT
    : UNKNOWN;
}
