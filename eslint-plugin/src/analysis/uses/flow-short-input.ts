import type { Analysis } from "../file";
import { fieldOf } from "../program/fields";
import { argumentsFor } from "../program/functions";
import { ownerOf } from "../program/owners";
import { parameterBehind } from "../program/reaching";
import { bodyOf, contains, type Node, statementOf } from "../syntax/ast";
import { exitOf } from "../syntax/control-flow";
import { comparisonOf, operationOf, ORDERINGS } from "../syntax/operations";
import type { Place } from "../values/memory/places";
import { guardsAt } from "../values/numbers/guards";
import { distance, linearOf } from "../values/numbers/linear";
import { lengthOf } from "../values/numbers/loops/lengths";
import { repetitionsAround } from "../values/numbers/loops/repetitions";
import type { Slot } from "../program/slots";
import { demandOf } from "./demand";
import type { Use } from "./demand/uses";

const MAX_CALLERS = 32;

/** Whether code reads a place first and asks afterwards whether anything was there, so that it expects to read past the end. */
export function expectsShortInput(file: Analysis, at: Node, place: Place): boolean {
  if (isKnownToFit(file, at, place)) return false;
  if (demandOf(file, at).uses.some(isProbe)) return true;
  const parameter = parameterBehind(file, place.target);
  const passed = parameter ? argumentsFor(file, parameter).values : [];
  if (passed.length > MAX_CALLERS) return true;
  return isMeasuredAfter(file, place.target, at) || passed.some((bytes) => isMeasuredAfter(file, bytes, bytes));
}

/** A test for 0 finds the end of the input, and one for a signature turns a short file away, unless it throws too. */
function isProbe({ kind, node }: Use): boolean {
  if (!node || (kind !== "tested" && kind !== "matched" && kind !== "comparedHigh")) return false;
  if (ORDERINGS.has(operationOf(node)?.operator ?? "")) return false;
  const statement = statementOf(node);
  return statement.type !== "IfStatement" || exitOf(statement.consequent)?.type !== "ThrowStatement";
}

function lengthsOf(file: Analysis, bytes: Node): Slot[] {
  const owner = ownerOf(file, bytes);
  return owner ? ["length", "byteLength"].flatMap((name) => fieldOf(file, owner, name) ?? []) : [];
}

/** The test of a loop runs again after each pass. */
function isMeasuredAfter(file: Analysis, bytes: Node, at: Node): boolean {
  const loop = repetitionsAround(file, at).at(-1)?.node;
  const isAfter = (read: Node): boolean =>
    (bodyOf(read) === bodyOf(at) && read.range[0] >= at.range[1]) || (loop !== undefined && contains(loop, read));
  return lengthsOf(file, bytes).some(({ reads }) => reads.some(isAfter));
}

function isKnownToFit(file: Analysis, at: Node, { target, offset, size }: Place): boolean {
  if ((distance(lengthOf(file, target), offset) ?? 0) >= size) return true;
  const guards = lengthsOf(file, target).flatMap((length) => guardsAt(file, at, length));
  return guards.some(({ subject, outcome }) => {
    const { operator, other } = comparisonOf(subject, outcome) ?? {};
    const room = other && distance(linearOf(file, other), offset);
    if (room === undefined) return false;
    return operator === ">" ? room + 1 >= size : (operator === ">=" || operator === "===") && room >= size;
  });
}
