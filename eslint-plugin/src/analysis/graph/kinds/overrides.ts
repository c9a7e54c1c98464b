import { type Analysis, cached } from "../../file";
import { globalNameOf } from "../../program/externals";
import { derivedStorage } from "../../program/types/annotations";
import { closest, isClass, memberOf, type Node, writerOf } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { valueOf } from "../bodies";
import { originOf } from "../origins";
import { storageOf } from "./storage";

/** Whether a DataView's method may be one that the file defines, which a type or an `instanceof` does not rule out. */
export function mayBeOverridden(file: Analysis, view: Node, method: string): boolean {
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
