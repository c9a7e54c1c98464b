// A word that takes the same place as a number that is signed on purpose is meant to be signed too.
import { rangeOf } from "../facts/range";
import { cached } from "../file";
import { accessOf } from "../graph/accessors";
import { operationOf, stepOf, unaryOf } from "../graph/match";
import { numberOf } from "../graph/plain";
import type { Body, Use, Value } from "../graph/values";

const MAX_RESULTS = 16;
const MAX_STEPS = 8;

/** Whether one is another result of the function, the other arm of the choice, or another value of the field. */
export function hasSignedSibling(value: Value, { role, by, holder, at: { body } }: Use): boolean {
  if (role === "kept") return signedFieldsOf(body.file, body).has(holder?.name);
  const results = role === "returned" ? body.returns.slice(0, MAX_RESULTS).map((each) => each.value) : [];
  return (by?.kind === "choice" ? [by.yes, by.no] : results).some(
    (other) => other !== value && isSignedOnPurpose(other),
  );
}

const signedFieldsOf = cached((_, { operations, unaries, choices, calls }: Body) => {
  const stores = [...operations, ...unaries, ...choices, ...calls].flatMap((value) => {
    const kept = value.uses.filter(({ role }) => role === "kept");
    return kept.length > 0 && isSignedOnPurpose(value) ? kept : [];
  });
  return new Set(stores.map(({ holder }) => holder?.name));
});

/** A negated number, a signed read, or a narrower field whose sign is extended. */
function isSignedOnPurpose(value: Value, depth = 0): boolean {
  if (numberOf(value) !== undefined || depth > MAX_STEPS) return false;
  const isSigned = (part: Value): boolean => isSignedOnPurpose(part, depth + 1);
  if (value.kind === "choice") return [value.yes, value.no].some(isSigned);
  if (value.kind === "call") return accessOf(value)?.scalar.kind === "int";
  const step = stepOf(value, "-", "*", "/", ">>");
  if (step?.operator === ">>")
    return step.amount % 8 === 0 && !!operationOf(step.operand, "<<", "|") && rangeOf(value).min < 0;
  if (step) return (step.operator === "-" && [2 ** 16, 2 ** 24].includes(step.amount)) || isSigned(step.operand);
  const join = operationOf(value, "|");
  return join ? [join.left, join.right].some(isSigned) : unaryOf(value, "-") !== undefined;
}
