import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { globalNameOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { isClass, type Node } from "../../syntax/ast";
import { comparisonOf } from "../../syntax/operations";
import { constantOf } from "../numbers/constants";
import { type Guard, guardsAt } from "../numbers/guards";
import { derivedStorage } from "./annotations";
import { isView, nodeBuffer, OBJECT, proven, type Storage, storageNamed, UNKNOWN } from "./kinds";

/** What the nearest test of its type, such as `instanceof` or `typeof`, has shown a name to hold. */
export function testedStorage(file: Analysis, read: Node): Storage | undefined {
  return guardsAt(file, read)
    .map((guard) => narrowedBy(file, guard))
    .findLast(isDefined);
}

/** Whether `ArrayBuffer.isView` has turned a value down. */
export function isTestedNoView(file: Analysis, read: Node): boolean {
  return guardsAt(file, read).some(
    ({ test, outcome }) =>
      !outcome && test.type === "CallExpression" && globalNameOf(file, test.callee) === "ArrayBuffer.isView",
  );
}

function instancesOfClass(file: Analysis, name: Node): Storage {
  const declaration = originOf(file, name);
  return isClass(declaration) && !isView(derivedStorage(declaration.superClass)) ? OBJECT : UNKNOWN;
}

function narrowedBy(file: Analysis, { test, subject, outcome }: Guard): Storage | undefined {
  if (test.type === "BinaryExpression" && test.operator === "instanceof") {
    if (!outcome || test.left !== subject) return undefined;
    const global = globalNameOf(file, test.right);
    return global === undefined ? instancesOfClass(file, test.right) : storageNamed(global);
  }
  if (test.type === "UnaryExpression") {
    const comparison = comparisonOf(test, outcome);
    return comparison?.operator === "===" ? storageNamed(String(constantOf(file, comparison.other)?.value)) : undefined;
  }
  const predicate = test.type === "CallExpression" && outcome ? globalNameOf(file, test.callee) : undefined;
  if (predicate === "Buffer.isBuffer") return nodeBuffer("outside");
  if (predicate === "ArrayBuffer.isView") return proven("typed");
  return predicate === "Array.isArray" ? proven("array") : undefined;
}
