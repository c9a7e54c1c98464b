import { followUses, originsOf } from "../facts/flow";
import { guardedLength, lengthOf } from "../facts/lengths";
import { distance, linearOf } from "../facts/linear";
import { claimsIn } from "../facts/narrowing";
import { placeOf } from "../facts/places";
import { isSame } from "../graph/equality";
import { guardsSince } from "../graph/guards";
import { isInside } from "../graph/make";
import { objectWith, whereOutcomeIs } from "../graph/match";
import type { Access, Use, Value } from "../graph/values";
import { EQUALITIES } from "../graph/operators";
import { numberOf } from "../graph/plain";
import { loopsAround } from "../facts/loops";

/** Whether code reads a field first and asks afterwards whether anything was there, and so expects to read past the end. */
export function expectsShortInput(result: Value, field: Access): boolean {
  if (isKnownToFit(field)) return false;
  return isProbed(result) || originsOf(field.memory).origins.some((bytes) => isMeasuredAfter(bytes, field));
}

/** A test for 0 finds the end of the input, and one for a signature turns a short file away, unless it throws too. */
const isProbed = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  consumed(value, { role, by }) {
    if (role === "test") return !leadsToThrow(value);
    if (by?.kind === "unary") return by.operator === "!" && !leadsToThrow(value);
    const isMatch =
      by?.kind === "operation" &&
      EQUALITIES.has(by.operator) &&
      [by.left, by.right].some((side) => numberOf(side) !== undefined);
    return isMatch && !leadsToThrow(by);
  },
});

function leadsToThrow(test: Value): boolean {
  const exit = test.at.body.state.exit?.at;
  return exit !== undefined && guardsSince(exit).some((guard) => guard.test === test && guard.kind === "check");
}

/** The test of a loop runs again after each pass, and a caller may look once the call has returned. */
function isMeasuredAfter(bytes: Value, field: Access): boolean {
  const outermost = loopsAround(field.at).at(-1);
  const isAfter = (use: Use): boolean =>
    use.at.body !== field.at.body ||
    use.node.range[0] >= field.node.range[1] ||
    (outermost !== undefined && isInside(use, outermost));
  return bytes.uses.some((use) => use.role === "object" && isLength(use.holder?.name) && isAfter(use));
}

function isLength(name: string | undefined): boolean {
  return name === "length" || name === "byteLength";
}

function isKnownToFit(field: Access): boolean {
  const { memory, size, at } = field;
  const { offset } = placeOf(field);
  if ((distance(lengthOf(memory), offset) ?? 0) >= size) return true;
  if (offset.terms.length === 0 && guardedLength(memory, at).min >= offset.constant + size) return true;
  return guardsSince(at).some(({ test, holds }) =>
    claimsIn(test).some(({ subject, operator, limit, step }) => {
      const list = objectWith(subject, "length", "byteLength");
      const room = list && limit && !step && isSame(list, memory) ? distance(linearOf(limit), offset) : undefined;
      const known = whereOutcomeIs(holds, operator);
      return (
        room !== undefined && (known === ">" ? room + 1 >= size : (known === ">=" || known === "===") && room >= size)
      );
    }),
  );
}
