import { only, wordSet } from "../collections";
import { type Analysis, perFile } from "../file";
import { saysExplicitlySigned } from "../knowledge/hints/layouts";
import type { Direction } from "../layout/data/records";
import { type DeclaredType, typeDeclaredBy } from "../layout/declared-types";
import { typeName } from "../layout/fields";
import { labelledAccessesIn } from "../layout/labelled-accesses";
import { leavesOf } from "../layout/records/gather";
import { recordsOfFunction } from "../layout/records/find";
import { outermostNode } from "../layout/records/sites";
import { traceOf } from "../layout/trace/entries";
import type { Access } from "../layout/trace/events";
import { constantPart } from "../layout/trace/terms";
import type { Value } from "../layout/trace/values";
import { type NumberType, throwsOutOfRange, type TypedUse, typedUsesByBody } from "../layout/typed-uses";
import {
  type Call,
  consumerOf,
  contains,
  type FunctionNode,
  isCall,
  isFunction,
  nameOf,
  type Node,
} from "../syntax/ast";
import { givenName } from "../syntax/names";
import { callsIn, nodeIndex, operationsIn } from "../syntax/node-index";
import { codecNameOf } from "../values/bits/sign-names";
import type { TypeHazard } from "./field-types";
import { twoReadingsWitness, writtenWitness } from "./type-witness";

/** The bytes of one number, or its two orders. */
const MAX_USES = 8;
const CHANGE_VALUE = wordSet("- -= >> >>= >>> >>>= ^ ^= & &= / %");
const KEEP_VALUE = wordSet("Number BigInt pow Error RangeError TypeError");

interface NamedTypeHazard extends TypeHazard {
  /** Whether the fault is only that "int" is unsigned. */
  isUnsignedInt: boolean;
}

interface NamedFunction {
  fn: Node;
  name: string;
  declared: DeclaredType;
  uses: TypedUse[];
}

const namedFunctionsIn = perFile((file): NamedFunction[] =>
  [...typedUsesByBody(file)].flatMap(([fn, uses]) => {
    const name = isFunction(fn) ? namesOf(fn).find(typeDeclaredBy) : undefined;
    const declared = typeDeclaredBy(name);
    return name !== undefined && declared ? [{ fn, name, declared, uses }] : [];
  }),
);

export function namesOf(fn: FunctionNode): (string | undefined)[] {
  return [givenName(fn), fn.id?.name, codecNameOf(fn)];
}

/** Functions such as `readInt64` that read or write another type than their name says. */
export function misnamedTypesIn(file: Analysis): TypeHazard[] {
  const suspects = namedFunctionsIn(file).filter((named) => mayContradict(file, named));
  const hazards = suspects.flatMap((named) => contradictionIn(file, named) ?? []);
  const isLoose = ({ isUnsignedInt }: NamedTypeHazard) => isUnsignedInt;
  // Some code says "int" for any whole number, as a habit or because it has another word for the signed ones.
  const saysIntLoosely = () => hazards.filter(isLoose).length > 1 || namesIn(file).some(saysExplicitlySigned);
  return hazards.some(isLoose) && saysIntLoosely() ? hazards.filter((hazard) => !isLoose(hazard)) : hazards;
}

/** The same under a label such as `case "int16":`. */
export function mislabelledTypesIn(file: Analysis): TypeHazard[] {
  const labelled = labelledAccessesIn(file);
  const saysUnsigned = labelled.some(({ declared }) => declared.scalar.kind === "uint");
  return labelled.flatMap(({ label, declared: { scalar: meant }, access }): TypeHazard[] => {
    const { call, direction, scalar: actual, api } = access;
    const throws = direction === "write" && api === "Buffer";
    // With no label for an unsigned type, "int" is any whole number.
    if (meant.kind === "int" && actual.size === meant.size && !saysUnsigned) return [];
    // One branch may handle just the first part of a wider number.
    if (actual.size < meant.size && meant.size > 4) return [];
    if (!(differsInForm(actual, meant) ?? (direction === "read" || throws))) return [];
    return [{ ...misnamed(label, direction, actual, meant, throws), node: call, changes: [{ call, type: meant }] }];
  });
}

function misnamed(
  name: string,
  direction: Direction,
  actual: NumberType,
  meant: NumberType,
  throws: boolean,
): Omit<TypeHazard, "node" | "changes"> {
  return {
    kind: "name",
    basis: "hint",
    label: "not its type",
    witness: direction === "read" ? twoReadingsWitness(actual, meant) : writtenWitness(actual, meant, throws),
    data: { name, verb: `${direction}s`, type: typeName(actual), other: typeName(meant) },
  };
}

function namesIn(file: Analysis): string[] {
  const { properties, callsByName } = nodeIndex(file);
  return [...properties.keys(), ...callsByName.keys(), ...namedFunctionsIn(file).map(({ name }) => name)];
}

/** Rules out, without following it, a function whose parts have the right type, or that works on their value. */
function mayContradict(file: Analysis, { fn, declared: { scalar }, uses }: NamedFunction): boolean {
  const widest = Math.max(...uses.map(({ type }) => type.size));
  const total = uses.reduce((sum, { type }) => sum + type.size, 0);
  const hasSize = widest === scalar.size || (total >= scalar.size && widest < scalar.size);
  const hasKind = uses.some(({ type, isSignless }) => type.kind === scalar.kind || isSignless);
  if (uses.length > MAX_USES || (hasSize && hasKind && !isMadeUnsigned(scalar, uses))) return false;
  const isInUse = (node: Node) =>
    uses.some((use) => contains(use.node, node) || (consumerOf(use.node) === node && isZeroShift(node)));
  const changesValue = operationsIn(file, fn).some((node) => CHANGE_VALUE.has(node.operator) && !isInUse(node));
  const isConversion = (call: Call) =>
    consumerOf(call).type !== "ExpressionStatement" && !KEEP_VALUE.has(nameOf(call.callee) ?? "");
  return !changesValue && !callsIn(file, fn).some((call) => !isInUse(call) && isConversion(call));
}

function isZeroShift(node: Node): boolean {
  return (
    node.type === "BinaryExpression" &&
    node.operator === ">>>" &&
    node.right.type === "Literal" &&
    node.right.value === 0
  );
}

function isMadeUnsigned({ kind, size }: NumberType, [use]: TypedUse[]): boolean {
  return kind === "int" && use?.type.size === size && isZeroShift(consumerOf(use.node));
}

function contradictionIn(file: Analysis, named: NamedFunction): NamedTypeHazard | undefined {
  const { fn, name, declared, uses } = named;
  const access = uses.every(({ direction }) => direction === "write")
    ? wholeWrite(file, fn)
    : returnedRead(traceOf(file, fn)?.result);
  const [actual, meant] = [access?.scalar, declared.scalar];
  if (!access || !actual || (declared.direction ?? access.direction) !== access.direction) return undefined;
  const throws = throwsOutOfRange(access);
  if (!contradicts(actual, meant, access, throws)) return undefined;

  const isOfSign = actual.size === meant.size && actual.kind !== "float" && meant.kind !== "float";
  const part = isOfSign ? topPartOf(access) : access;
  const call = outermostNode(part.site);
  const isUnsignedInt = isOfSign && meant.kind === "int";
  return {
    ...misnamed(name, access.direction, actual, meant, throws),
    node: isCall(call) ? call : outermostNode(access.site),
    isUnsignedInt,
    changes: part.parts
      ? []
      : [{ call, type: { kind: meant.kind, size: isOfSign ? (part.scalar?.size ?? 0) : meant.size } }],
  };
}

/** Undefined where the two differ in sign alone. */
function differsInForm(actual: NumberType, meant: NumberType): boolean | undefined {
  if ((actual.kind === "float") !== (meant.kind === "float")) return true;
  // A 64-bit field is often cut to what a number can hold, and a plain "float" is a double in many languages.
  if (actual.size !== meant.size)
    return meant.kind === "float" ? actual.size < meant.size : !(meant.size === 8 && actual.size >= 4);
  return actual.kind === meant.kind ? false : undefined;
}

function contradicts(actual: NumberType, meant: NumberType, access: Access, throws: boolean): boolean {
  const differs = differsInForm(actual, meant);
  if (differs !== undefined) return differs;
  // A word that turns negative as its bytes are joined is another rule's.
  return access.direction === "write"
    ? throws
    : !(meant.kind === "uint" && leavesOf(access).length > 1 && actual.size === 4);
}

/** The one read that a function gives back as it is, or as a number or bigint. */
function returnedRead(result: Value | undefined): Access | undefined {
  if (result?.kind === "operation" && ["Number", "BigInt"].includes(result.operator))
    return returnedRead(result.operands[0]);
  if (result?.kind !== "choice")
    return result?.kind === "read" && result.access.form === "number" ? result.access : undefined;
  const [yes, no] = [returnedRead(result.yes), returnedRead(result.no)];
  return yes?.scalar?.name === no?.scalar?.name ? yes : undefined;
}

/** The one write of a function, if it stores a parameter as it is. */
function wholeWrite(file: Analysis, fn: Node): Access | undefined {
  const piece = only(recordsOfFunction(file, fn).flatMap(({ rows }) => rows))?.[0];
  return piece?.form === "number" && piece.value?.kind === "unknown" && piece.value.isParameter ? piece : undefined;
}

/** The part that holds the sign. */
function topPartOf(access: Access): Access {
  const parts = leavesOf(access).sort((a, b) => constantPart(a.offset) - constantPart(b.offset));
  const isLittleEndian = access.order !== "host" && access.order?.kind === "constant" && access.order.value === true;
  return parts.at(isLittleEndian ? -1 : 0) ?? access;
}
