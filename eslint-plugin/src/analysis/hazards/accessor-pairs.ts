// A getter and a setter that handle one field, at one place, with different types. Where a name spells the type, the
// side that contradicts it is reported instead.
import { groupBy, only } from "../collections";
import { numberMovedBy } from "../facts/accesses";
import { identityOf } from "../facts/identity";
import { distance } from "../facts/linear";
import { placeOf } from "../facts/places";
import type { Analysis } from "../file";
import { realUsesOf } from "../graph/match";
import { namesAround } from "../graph/sites";
import { pairKeyOf } from "../intent/pairs";
import { throwsOutOfRange, type TypedUse, typedUsesByRoutine } from "../intent/typed-uses";
import { typeDeclaredBy } from "../intent/declared-types";
import { typeName } from "../layout/fields";
import { conflict, type TypeHazard } from "./field-types";
import { differInSignOnly } from "./type-witness";

export function mismatchedAccessorsIn(file: Analysis): TypeHazard[] {
  const sole = [...typedUsesByRoutine(file).values()].flatMap((uses) => only(uses) ?? []);
  const plain = sole.filter((use) => passesValueAsItIs(use) && !namesAround(use).some(typeDeclaredBy));
  return [...groupBy(plain, pairKeyOf).values()].flatMap((pair) => {
    const [read, write] = ["read", "write"].map((wanted) => only(pair.filter(({ direction }) => direction === wanted)));
    return read && write && disagree(read, write) ? conflict(read, write, false, namesAround(read).at(-1)) : [];
  });
}

function passesValueAsItIs(use: TypedUse): boolean {
  const value = numberMovedBy(use);
  if (use.written) return value.kind === "input" && value.parameter !== undefined;
  return only(realUsesOf(value))?.role === "returned";
}

function disagree({ type: got, access: read }: TypedUse, { type: put, access: write }: TypedUse): boolean {
  if (!read || !write || typeName(got) === typeName(put)) return false;
  // A writer that wraps stores the same bytes under either sign.
  if (differInSignOnly(got, put) && !throwsOutOfRange(write)) return false;
  return (
    identityOf(read.memory) === identityOf(write.memory) && distance(placeOf(read).offset, placeOf(write).offset) === 0
  );
}
