import { type Analysis, cached } from "../../file";
import { globalNameOf } from "../../program/externals";
import { derivedStorage } from "../../program/types/annotations";
import type { Storage } from "../../program/types/storage";
import { closest, isClass, memberOf, type Node, writerOf } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { valueOf } from "../bodies";
import { originOf } from "../origins";
import { storageOf } from "./storage";

/** That a value is a DataView on which a method is the built-in one, with its big-endian default. */
export function provenViewMethod(file: Analysis, view: Node, method: string): Storage | undefined {
  const storage = storageOf(file, view);
  return storage.kind === "dataview" && !mayBeOverridden(file, view, method) ? storage : undefined;
}

/** Whether a DataView's method may be one that the file defines, which a type or an `instanceof` does not rule out. */
function mayBeOverridden(file: Analysis, view: Node, method: string): boolean {
  if (isAssigned(file, method)) return true;
  if (!isInSubclass(file, method)) return false;
  const origin = originOf(valueOf(file, view));
  return origin.kind !== "call" || origin.global !== "DataView";
}

function placesNaming(file: Analysis, method: string): Node[] {
  return nodeIndex(file).properties.get(method) ?? [];
}

const isInSubclass = cached((file, method: string): boolean =>
  placesNaming(file, method).some(
    (node) =>
      (node.type === "MethodDefinition" || node.type === "PropertyDefinition") &&
      derivedStorage(closest(node, isClass)?.superClass).kind === "dataview",
  ),
);

const isAssigned = cached((file, method: string): boolean =>
  placesNaming(file, method).some((node) => {
    if (node.type !== "MemberExpression" || !writerOf(node)) return false;
    const owner = memberOf(node.object);
    return owner?.name === "prototype"
      ? globalNameOf(file, owner.object) === "DataView"
      : storageOf(file, node.object).kind === "dataview";
  }),
);
