import { takesBigInt } from "../analysis/facts/bigint-uses";
import type { Analysis } from "../analysis/file";
import { scalarAccessOf } from "../analysis/graph/accessors";
import type { LossyNumber } from "../analysis/hazards/lossy-int64";
import { unwrap } from "../analysis/syntax/ast";
import { asHelper } from "./assemblies";
import { mayBecomeBigInt } from "./assemblies-widening";

import { hasComments, replace } from "./edits";
import { ARGUMENT, needsParentheses, PRIMARY, textOf } from "./operands";
import type { Alternatives } from "./proof";
import { asJoinedWords } from "./words";

export function keptAsBigInt(file: Analysis, { node, assembly, conversion }: LossyNumber): Alternatives {
  if (assembly && !conversion)
    return mayBecomeBigInt(file, assembly)
      ? asHelper(file, assembly, { asBigInt: true, trustsTarget: true })
      : undefined;
  if (!conversion || !takesBigInt(conversion) || hasComments(file, ...node.range)) return undefined;
  return () => [replace(node, textOf(file, conversion.operandNode, needsParentheses(file, node) ? PRIMARY : ARGUMENT))];
}

/** The same number from a helper that throws where it would be rounded. */
export function checkedNumber(file: Analysis, { node, assembly, conversion }: LossyNumber): Alternatives {
  if (!conversion) return assembly && [asHelper(file, assembly, { trustsTarget: true }), asJoinedWords(file, assembly)];
  const access = scalarAccessOf(file, unwrap(conversion.operandNode));
  if (!access?.order || access.offset === access.call || hasComments(file, ...node.range)) return undefined;
  const { scalar, order, target, offset } = access;
  const operands = `${textOf(file, target)}, ${offset ? textOf(file, offset) : "0"}`;
  return (helper) => [replace(node, `${helper(`read${scalar.name.replace("Big", "")}${order}`)}(${operands})`)];
}
