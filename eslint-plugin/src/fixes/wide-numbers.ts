import type { Analysis } from "../analysis/file";
import type { LossyNumber } from "../analysis/hazards/lossy-int64";
import { scalarAccessOf } from "../analysis/graph/accessors";
import { unwrap } from "../analysis/syntax/ast";
import { takesBigInt } from "../analysis/facts/bigint-uses";
import { valueOf } from "../analysis/graph/bodies";
import { assemblyAt } from "../analysis/values/bits/assembly";
import { resultsOf } from "./assemblies-widening";
import { asJoinedWords } from "./words";
import { asHelper } from "./assemblies";
import { hasComments, replace } from "./edits";
import { ARGUMENT, needsParentheses, PRIMARY, textOf } from "./operands";
import type { Alternatives } from "./proof";

export function keptAsBigInt(file: Analysis, { node, assembly: joined, conversion }: LossyNumber): Alternatives {
  const [assembly, converted] = [joined && assemblyAt(file, joined.node), conversion?.operandNode];
  const results = assembly ? resultsOf(assembly) : [node];
  if (!results.every((result) => takesBigInt(valueOf(file, result)))) return undefined;
  if (!converted) return assembly && asHelper(file, assembly, { asBigInt: true, trustsTarget: true });
  const text = textOf(file, converted, needsParentheses(file, node) ? PRIMARY : ARGUMENT);
  return hasComments(file, ...node.range) ? undefined : () => [replace(node, text)];
}

/** The same number from a helper that throws where it would be rounded. */
export function checkedNumber(file: Analysis, { node, assembly: joined, conversion }: LossyNumber): Alternatives {
  const [assembly, converted] = [joined && assemblyAt(file, joined.node), conversion?.operandNode];
  if (!converted) return assembly && [asHelper(file, assembly, { trustsTarget: true }), asJoinedWords(file, assembly)];
  const access = scalarAccessOf(file, unwrap(converted));
  if (!access?.order || access.offset === access.call || hasComments(file, ...node.range)) return undefined;
  const { scalar, order, target, offset } = access;
  const operands = `${textOf(file, target)}, ${offset ? textOf(file, offset) : "0"}`;
  return (helper) => [replace(node, `${helper(`read${scalar.name.replace("Big", "")}${order}`)}(${operands})`)];
}
