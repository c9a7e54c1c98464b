import type { Analysis } from "../analysis/file";
import { accessOf } from "../analysis/graph/accessors";
import type { ImplausibleSign } from "../analysis/hazards/implausible-sign";
import { unwrap } from "../analysis/syntax/ast";
import { hexOf } from "../analysis/numerals";
import { replace, type Rewrite } from "./edits";
import { appendOperator } from "./operands";

/** The method of the other sign where there is one, or else a conversion of the result. */
export function withOtherSign(
  file: Analysis,
  { value, bits, isSigned }: ImplausibleSign["field"],
): Rewrite | undefined {
  const access = value.kind === "call" ? accessOf(value) : undefined;
  const callee = access && access.api !== "runtime" ? unwrap(access.call.callee) : undefined;
  if (value.kind === "call" && callee?.type === "MemberExpression" && !callee.computed) {
    const unsigned = access?.api === "Buffer" ? "UInt" : "Uint";
    return () => [replace(callee.property, value.name.replace(/U?int/i, isSigned ? unsigned : "Int"))];
  }
  if (value.node.type === "AssignmentExpression") return undefined;
  const toSigned = bits === 32 ? "| 0" : `<< ${32 - bits} >> ${32 - bits}`;
  return () => appendOperator(file, value.node, isSigned ? `& ${hexOf(2 ** bits - 1)}` : toSigned);
}
