import { only, wordSet } from "../../collections";
import { type Analysis, cached, query } from "../../file";
import { elementTypeNamed } from "../../knowledge/elements";
import { CONSTANT_NAME } from "../../knowledge/hints/program-names";
import { CONSTANT_FIELD } from "../../knowledge/hints/numbers";
import { isElement, keyName, memberOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { globalNameOf } from "../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { isOnlyAccessedByName } from "../../program/functions";
import { importedValue } from "../../program/imports/questions";
import { reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";

export type Numeric = number | bigint;

/** Wrapped, because `undefined` is itself a constant. */
export interface Constant {
  value: Numeric | string | boolean | null | undefined;
}

/** Bigint arithmetic is given up beyond this many bits, so that `2n ** 1000000000n` costs nothing. */
const MAX_BIGINT_BITS = 1024n;

const TAKES_COUNT = wordSet("** << >>");
const FOLDED_CALLS = wordSet("pow BigInt Number");

const BUILT_IN: Record<string, Constant> = {
  undefined: { value: undefined },
  Infinity: { value: Infinity },
  "Number.MAX_SAFE_INTEGER": { value: Number.MAX_SAFE_INTEGER },
  "Number.MIN_SAFE_INTEGER": { value: Number.MIN_SAFE_INTEGER },
};

// The casts let one expression serve numbers and bigints. `applyOperator` never mixes the two.
const OPERATORS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

/** What JavaScript gives, or undefined where it would throw. */
export function applyOperator(operator: string, left: Numeric, right: Numeric): Numeric | undefined {
  if (typeof left !== typeof right) return undefined;
  if (typeof right === "bigint") {
    const isHuge = BigInt.asIntN(Number(MAX_BIGINT_BITS), BigInt(left)) !== left;
    const isBadCount = TAKES_COUNT.has(operator) && (right < 0n || right > MAX_BIGINT_BITS);
    const dividesByZero = right === 0n && (operator === "/" || operator === "%");
    if (operator === ">>>" || isBadCount || isHuge || dividesByZero) return undefined;
  }
  return OPERATORS[operator]?.(left as number, right as number);
}

export function numericOf(file: Analysis, node: Node | undefined): Numeric | undefined {
  const value = node && constantOf(file, node)?.value;
  return typeof value === "number" || typeof value === "bigint" ? value : undefined;
}

/** The constant value of a node, with a bigint rounded to a number. */
export function numberOf(file: Analysis, node: Node | undefined): number | undefined {
  const value = numericOf(file, node);
  return value === undefined ? undefined : Number(value);
}

export function constantOf(file: Analysis, wrapped: Node): Constant | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Literal") return node.raw.startsWith("/") ? undefined : { value: node.value as Constant["value"] };
  return isElement(node) ? undefined : computedConstant(file, node);
}

const computedConstant = query(undefined, (file, node: Node): Constant | undefined => {
  switch (node.type) {
    case "TemplateLiteral":
      return node.expressions.length === 0 ? { value: keyName(node, true) } : undefined;
    case "UnaryExpression":
      return unaryConstant(file, node.operator, node.argument);
    case "CallExpression":
      return callConstant(file, node.callee, node.arguments);
    case "Identifier":
    case "MemberExpression":
    case "Property":
      return namedConstant(file, node) ?? importedValue(file, node, constantOf);
    default: {
      const operation = operationOf(node);
      return operation && binaryConstant(file, operation.operator, operation.left, operation.right);
    }
  }
});

function binaryConstant(file: Analysis, operator: string, leftNode?: Node, rightNode?: Node): Constant | undefined {
  const right = numericOf(file, rightNode);
  const left = right === undefined ? undefined : numericOf(file, leftNode);
  const value = left === undefined || right === undefined ? undefined : applyOperator(operator, left, right);
  return value === undefined ? undefined : { value };
}

function unaryConstant(file: Analysis, operator: string, argument: Node): Constant | undefined {
  if (operator === "void") return { value: undefined };
  const operand = constantOf(file, argument);
  if (operand && operator === "!") return { value: !operand.value };
  const value = operand?.value;
  if (typeof value !== "number" && typeof value !== "bigint") return undefined;
  if (operator === "-") return { value: -value };
  if (operator === "~") return { value: ~value };
  return operator === "+" ? operand : undefined;
}

function callConstant(file: Analysis, callee: Node, [first, second]: Node[]): Constant | undefined {
  if (!FOLDED_CALLS.has(nameOf(callee) ?? "")) return undefined;
  const name = globalNameOf(file, callee);
  if (name === "Math.pow") return binaryConstant(file, "**", first, second);
  const value = numericOf(file, first);
  if (value === undefined) return undefined;
  if (name === "Number") return { value: Number(value) };
  return name === "BigInt" && Number.isInteger(Number(value)) ? { value: BigInt(value) } : undefined;
}

function namedConstant(file: Analysis, node: Node): Constant | undefined {
  const member = memberOf(node);

  if (member?.name === "BYTES_PER_ELEMENT") {
    const size = elementTypeNamed(globalNameOf(file, member.object))?.size;
    return size === undefined ? undefined : { value: size };
  }
  const global = globalNameOf(file, node);
  if (global !== undefined) return Object.hasOwn(BUILT_IN, global) ? BUILT_IN[global] : undefined;

  if (member && !mayBeFixedField(file, member.name)) return undefined;
  const write = only(reachingWrites(file, node));
  if (!write?.value) return undefined;
  const field = member && slotOf(file, node);
  if (field && !isFixedField(file, write, field.name)) return undefined;
  if (field && write.site.type !== "TSEnumMember" && mayBeWrittenElsewhere(file, field)) return undefined;
  // A closure may run before the one assignment of `let x; ... x = 1`.
  return field || write.site.type !== "AssignmentExpression" || write.time < node.range[0]
    ? constantOf(file, write.value)
    : undefined;
}

/** Whether any field of this name could be a constant. Few can, and this costs less than finding the field. */
export const mayBeFixedField = cached((file, name: string): boolean => {
  const isDeclaration = ({ type, parent }: Node): boolean =>
    type !== "MemberExpression" && type !== "MethodDefinition" && parent?.type !== "ObjectPattern";
  return (
    CONSTANT_NAME.test(name) || (name !== "length" && (nodeIndex(file).properties.get(name) ?? []).some(isDeclaration))
  );
});

/** A field that the file writes once may still be state that other files change, unless it is marked as fixed. */
function isFixedField(file: Analysis, { site }: Write, name: string): boolean {
  if (site.type === "TSEnumMember" || CONSTANT_FIELD.test(name)) return true;
  if (site.type === "PropertyDefinition") return site.readonly || site.static || name.startsWith("#");
  if (site.type !== "Property") return false;
  let literal = site.parent;
  while (literal.parent.type === "Property") literal = literal.parent.parent;
  const holder = literal.parent;
  if (holder.type === "TSAsExpression") return true;
  if (holder.type === "CallExpression") return nameOf(holder.callee) === "freeze";
  const variable = holder.type === "VariableDeclarator" ? slotOf(file, holder.id) : undefined;
  return (
    variable !== undefined &&
    (CONSTANT_NAME.test(variable.name) || (literal === site.parent && isOnlyAccessedByName(file, variable)))
  );
}

/** The exponent of a power of two. */
export function exponentOf(value: Numeric | undefined): number | undefined {
  const exponent = Math.log2(Number(value));
  return Number.isInteger(exponent) && exponent >= 0 && BigInt(value ?? 0) === 1n << BigInt(exponent)
    ? exponent
    : undefined;
}
