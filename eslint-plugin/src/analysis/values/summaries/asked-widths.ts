import type { Analysis } from "../../file";
import { functionOf } from "../../program/functions";
import type { Node } from "../../syntax/ast";
import { scalarAccessOf } from "../../graph/accessors";
import { numberOf } from "../numbers/constants";
import { helperAccessOf } from "./accesses";

/** A reader that takes its width, as in `readInt(data, 2)`, gives so many bytes to some calls only. */
export function mayHaveAskedForLess(file: Analysis, call: Node, size: number): boolean {
  if (call.type !== "CallExpression" || scalarAccessOf(file, call)) return false;
  const mayBeWidth = (argument: Node): boolean => {
    const value = numberOf(file, argument) ?? 0;
    return value > 0 && value < size * 8;
  };
  if (!call.arguments.some(mayBeWidth) || !functionOf(file, call.callee)) return false;
  return (helperAccessOf(file, call)?.scalar.size ?? 0) < size;
}
