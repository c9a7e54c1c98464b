import { followUses, originsOf } from "../facts/flow";
import { guardedLength, lengthOf } from "../facts/lengths";
import { distance } from "../facts/linear";
import { placeOf } from "../facts/places";
import { isInside } from "../graph/make";
import { stepOf, unaryOf } from "../graph/match";
import type { Access, Use, Value } from "../graph/values";
import { loopsAround } from "../facts/loops";
import { MEASURES } from "../knowledge/hints/layouts";

/** Whether code reads a field first and asks afterwards whether anything was there, and so expects to read past the end. */
export function expectsShortInput(result: Value, field: Access): boolean {
  if (isKnownToFit(field)) return false;
  return isProbed(result) || originsOf(field.memory).origins.some((bytes) => isMeasuredAfter(bytes, field));
}

/** A test for 0 finds the end of the input, and one for a signature turns a short file away. */
const isProbed = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  consumed(_, { role, by }) {
    if (role === "test" || unaryOf(by, "!")) return true;
    return stepOf(by, "===", "!==") !== undefined;
  },
});

/** The test of a loop runs again after each pass, and a caller may look once the call has returned. */
function isMeasuredAfter(bytes: Value, field: Access): boolean {
  const outermost = loopsAround(field.at).at(-1);
  const isAfter = (use: Use): boolean =>
    use.at.body !== field.at.body ||
    use.node.range[0] >= field.node.range[1] ||
    (outermost !== undefined && isInside(use, outermost));
  return bytes.uses.some((use) => use.role === "object" && MEASURES.has(use.holder?.name ?? "") && isAfter(use));
}

function isKnownToFit(field: Access): boolean {
  const { memory, size, at } = field;
  const { offset } = placeOf(field);
  if ((distance(lengthOf(memory), offset) ?? 0) >= size) return true;
  return offset.terms.length === 0 && guardedLength(memory, at).min >= offset.constant + size;
}
