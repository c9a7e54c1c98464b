import { countUpTo, groupBy, isDefined } from "../collections";
import { cached, perFile } from "../file";
import { type ScalarAccess, scalarAccessOf } from "../memory/accesses";
import { identityOf } from "../memory/places";
import { nodeIndex } from "../syntax/nodes";

const notBigEndianByView = perFile((file) => {
  const accesses = nodeIndex(file)
    .calls.map((call) => scalarAccessOf(file, call))
    .filter(isDefined);
  const others = accesses.filter(
    ({ order, flagKind }) => flagKind !== "string" && (order === "LE" || flagKind === "variable"),
  );
  return groupBy(others, ({ target }) => identityOf(file, target));
});

/** The nearest access to the same view that is little-endian, or whose order is a variable. */
export const orderUsedElsewhere = cached((file, access: ScalarAccess): ScalarAccess | undefined => {
  const others = notBigEndianByView(file).get(identityOf(file, access.target)) ?? [];
  const before = countUpTo(others, access.call.range[0], ({ call }) => call.range[0]);
  return others[before - 1] ?? others[0];
});
