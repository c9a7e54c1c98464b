import { groupBy, only } from "../collections";
import type { Analysis } from "../file";
import { typeDeclaredBy } from "../layout/declared-types";
import { typeName } from "../layout/fields";
import { parameterBehind } from "../program/reaching";
import { bodyOf, isFunction, withWrappers } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { returnedBy } from "../syntax/node-index";
import { pairKeyOf } from "../uses/pairs";
import { type ScalarAccess, scalarAccessesIn } from "../graph/accessors";
import { bytesAfter, placeOfAccess } from "../values/memory/places";
import type { TypeHazard } from "./field-types";
import { namesOf } from "./named-types";
import { twoReadingsWitness } from "./type-witness";

/** A getter and a setter that handle one field, at one place, with different types. */
export function mismatchedAccessorsIn(file: Analysis): TypeHazard[] {
  const sole = [...groupBy(scalarAccessesIn(file), ({ call }) => bodyOf(call)).values()].flatMap(
    (accesses) => only(accesses) ?? [],
  );
  // Where a name spells the type, the side that contradicts it is reported.
  const plain = sole.filter((access) => passesValueAsIs(file, access) && !spellsType(access));
  const pairs = groupBy(plain, ({ call, direction }) => pairKeyOf({ node: call, direction }));
  return [...pairs.values()].flatMap((pair) => {
    const [read, write] = ["read", "write"].map((wanted) => only(pair.filter(({ direction }) => direction === wanted)));
    return read && write ? (mismatch(file, read, write) ?? []) : [];
  });
}

function passesValueAsIs(file: Analysis, { call, value }: ScalarAccess): boolean {
  const fn = bodyOf(call);
  if (!isFunction(fn)) return false;
  return value ? parameterBehind(file, value)?.fn === fn : only(returnedBy(file, fn)) === withWrappers(call);
}

function mismatch(file: Analysis, read: ScalarAccess, write: ScalarAccess): TypeHazard | undefined {
  const [got, put] = [read.scalar, write.scalar];
  if (got.size === put.size && got.kind === put.kind) return undefined;
  const name = functionNameAround(read.call) ?? "";
  const isOfSign = got.size === put.size && got.kind !== "float" && put.kind !== "float";
  const throws = write.api === "Buffer";
  // A writer that wraps stores the same bytes under either sign.
  if (isOfSign && !throws) return undefined;
  if (bytesAfter(placeOfAccess(file, read), placeOfAccess(file, write)) !== 0) return undefined;
  const line = write.call.loc.start.line;
  return {
    kind: isOfSign ? "sign" : "width",
    node: read.call,
    basis: "hint",
    label: isOfSign ? "sign conflict" : "width conflict",
    related: [{ node: write.call, role: `It is written as ${typeName(put)} here.` }],
    witness: twoReadingsWitness(got, put),
    data: { name, verb: "read", type: typeName(got), otherVerb: "written", other: typeName(put), line },
    changes: [
      { call: read.call, type: put },
      { call: write.call, type: got },
    ],
  };
}

function spellsType({ call }: ScalarAccess): boolean {
  const fn = bodyOf(call);
  return isFunction(fn) && namesOf(fn).some(typeDeclaredBy);
}
