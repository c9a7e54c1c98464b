// A function or a `case` whose name states a type, and which reads or writes another. Only a number that is returned or
// stored as it is counts, since any arithmetic may be what gives it its type.
import { isDefined, only } from "../collections";
import { accessesOf } from "../facts/accesses";
import { readBy } from "../facts/helper-accesses";
import { packingOf } from "../facts/packing";
import type { Analysis } from "../file";
import { bodyOfFunction } from "../graph/bodies";
import { unaryOf } from "../graph/match";
import { ownConstantOf } from "../graph/plain";
import { functionsNamed, hasNameThat } from "../graph/search";
import { functionsAround, isParameterOf, resultsOf } from "../graph/sites";
import type { Access, Value } from "../graph/values";
import { labelledAccessesIn } from "../intent/labels";
import { type NumberType, throwsOutOfRange } from "../intent/typed-uses";
import { saysExplicitlySigned } from "../knowledge/hints/layouts";
import { typeDeclaredBy } from "../intent/declared-types";
import { typeName } from "../layout/fields";
import type { FunctionNode } from "../syntax/ast";
import type { TypeHazard } from "./field-types";
import { differInSignOnly, twoReadingsWitness, writtenWitness } from "./type-witness";

interface Naming {
  name: string;
  meant: NumberType;
  actual: NumberType;
  access: Access;
}

/** Functions such as `readInt64`. */
export function misnamedTypesIn(file: Analysis): TypeHazard[] {
  const wrong = functionsNamed(file, (name) => typeDeclaredBy(name) !== undefined).flatMap(({ fn, name }) => {
    const declared = typeDeclaredBy(name);
    const access = declared?.direction === "write" ? parameterWrittenBy(file, fn) : numberReadBy(file, fn);
    // In `readU8be` the number counts bytes.
    if (declared?.order && declared.scalar.size === 1) return [];
    const naming = declared && access?.scalar && { name, meant: declared.scalar, actual: access.scalar, access };
    return naming && contradicts(naming) ? naming : [];
  });
  // Some code says "int" for any whole number, as a habit or because it has another word for the signed ones.
  const loose = wrong.filter(isUnsignedInt);
  const saysIntLoosely = loose.length > 1 || (loose.length > 0 && hasNameThat(file, saysExplicitlySigned));
  return wrong.filter((naming) => !saysIntLoosely || !isUnsignedInt(naming)).map(describe);
}

/** Labels such as `case "int16":`. */
export function mislabelledTypesIn(file: Analysis): TypeHazard[] {
  const labelled = labelledAccessesIn(file);
  const saysUnsigned = labelled.some(({ declared }) => declared.scalar.kind === "uint");
  return labelled
    .map(({ label, declared, access }) => ({ name: label, meant: declared.scalar, actual: access.scalar, access }))
    .filter((naming) => contradicts(naming) && (saysUnsigned || !isUnsignedInt(naming)))
    .filter(({ actual, meant }) => actual.size >= meant.size || meant.size <= 4)
    .map(describe);
}

function isUnsignedInt({ actual, meant }: Naming): boolean {
  return meant.kind === "int" && differInSignOnly(actual, meant);
}

function contradicts({ actual, meant, access }: Naming): boolean {
  // A writer that wraps stores the same bytes under either sign.
  if (differInSignOnly(actual, meant)) return access.direction === "read" || throwsOutOfRange(access);
  if ((actual.kind === "float") !== (meant.kind === "float")) return true;
  // A 64-bit field is often cut to what a number can hold, and a plain "float" is a double in many languages.
  if (meant.kind === "float") return actual.size < meant.size;
  return actual.size !== meant.size && !(meant.size === 8 && actual.size >= 4);
}

/** The one read that a function gives back as it is, or as a number or bigint. */
function numberReadBy(file: Analysis, fn: FunctionNode): Access | undefined {
  const results = resultsOf(file, fn).filter((result) => !ownConstantOf(result));
  const reads = results.map((result) => readAsItIs(unaryOf(result, "Number", "BigInt")?.operand ?? result));
  const [first] = reads;
  return reads.every(isDefined) && reads.every(({ scalar }) => scalar?.name === first?.scalar?.name)
    ? first
    : undefined;
}

/** A word that turns negative as its bytes are joined is `no-shift-overflow`'s. */
function readAsItIs(value: Value): Access | undefined {
  const read = readBy(value);
  const isGuessed = read?.api === "element" && (read.basis === "hint" || read.size > 1);
  return isGuessed || (read?.parts && packingOf(value).wrapsAt) ? undefined : read;
}

/** The one write of a function, if it stores a parameter as it is. */
function parameterWrittenBy(file: Analysis, fn: FunctionNode): Access | undefined {
  const own = accessesOf(bodyOfFunction(file, fn)).filter((access) => functionsAround(access).includes(fn));
  const write = only(own.filter(({ direction }) => direction === "write"));
  return write?.written && write.api !== "element" && isParameterOf(fn, write.written) ? write : undefined;
}

function describe({ name, meant, actual, access }: Naming): TypeHazard {
  const { direction, parts } = access;
  // Of several words, the top one holds the sign.
  const top = differInSignOnly(actual, meant) ? parts?.at(-1) : undefined;
  const wrong = top && (top.size > 1 || top.api !== "element") ? top : access;
  const type = { kind: meant.kind, size: wrong === access ? meant.size : wrong.size };
  return {
    kind: "name",
    node: wrong.node,
    label: "not its type",
    witness:
      direction === "read"
        ? twoReadingsWitness(actual, meant)
        : writtenWitness(actual, meant, throwsOutOfRange(access)),
    data: { name, verb: `${direction}s`, type: typeName(actual), other: typeName(meant) },
    changes: [{ call: wrong.node, type }],
  };
}
