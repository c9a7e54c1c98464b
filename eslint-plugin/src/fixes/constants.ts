import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { numericOf, plain } from "../analysis/graph/plain";
import type { Node } from "../analysis/syntax/ast";
import { type Edit, replace } from "./edits";

/** Replaces a constant by a number that is spelt like it. */
export function withConstant(file: Analysis, node: Node, value: number): Edit {
  if (value > 0 && value < 1) return replace(node, `(1 / ${1 / value})`);
  if (!Number.isInteger(value)) return replace(node, String(value));
  if (!Number.isInteger(value)) return replace(node, String(value));
  const old = plain(valueOf(file, node));
  const isHex = file.sourceCode.getText(old.node).toLowerCase().startsWith("0x");
  const suffix = typeof numericOf(old) === "bigint" ? "n" : "";
  return replace(node, (isHex ? `0x${value.toString(16)}` : BigInt(value).toString()) + suffix);
}
