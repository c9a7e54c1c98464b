import type { Analysis } from "../../file";
import { importOf } from "../../program/externals";
import type { Node } from "../../syntax/ast";
import { numberOf } from "../../values/numbers/constants";

/** A constant of this file. Most products and quotients are not about bytes, and are not worth reading an import for. */
export function ownConstantOf(file: Analysis, node: Node): number | undefined {
  if (node.type === "Literal") return numberOf(file, node);
  const parts = node.type === "BinaryExpression" ? [node.left, node.right] : [node];
  return parts.some((part) => part.type !== "Literal" && importOf(file, part)) ? undefined : numberOf(file, node);
}
