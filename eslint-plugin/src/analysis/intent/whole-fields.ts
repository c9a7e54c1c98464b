import { wordSet } from "../collections";
import { numberMovedBy } from "../facts/accesses";
import { assemblyAround } from "../facts/assemblies";
import { demandOf } from "../facts/demand";
import { placeOf } from "../facts/places";
import { accessOf } from "../graph/accessors";
import { valueOf } from "../graph/bodies";
import { callOf, operationsOn, realUsesOf, type Side, unaryOf } from "../graph/match";
import { BITWISE } from "../graph/operators";
import { numberOf, ownConstantOf } from "../graph/plain";
import type { Access, Use, Value } from "../graph/values";
import { NUMBER_KEEPERS } from "../knowledge/hints/placement";

const SCALINGS = wordSet("* / + -");
const KEEPING_ROLES = wordSet("kept item stored returned exported");

/** Only this many steps after a read are followed. */
const MAX_STEPS = 8;

/** A helper that keeps its own position or bytes may well look ahead or reuse them, and any fault is in its own body. */
export function isPlacedHere(access: Access): boolean {
  if (access.api !== "helper" || access.offset) return true;
  const isGivenMemory = callOf(valueOf(access.at.body.file, access.node))?.args.includes(access.memory) === true;
  return isGivenMemory && placeOf(access).offset.terms.length === 0;
}

/** Whether all of what a read gives makes one field. A word that is taken apart may be read for some of its bits. */
export function isWholeField(read: Access): boolean {
  const value = numberMovedBy(read);
  return !isTakenApart(value, 0) && !assemblyAround(value) && (!hasBitsTaken(value) || keepsEveryBit(value, read.size));
}

function hasBitsTaken(value: Value): boolean {
  return operationsOn(value).some(({ operator }) => BITWISE.has(operator));
}

/** Whether every bit of a read counts, and no step cuts it into pieces. Extending its sign does not. */
function keepsEveryBit(value: Value, size: number): boolean {
  const all = size >= 4 ? -1 : 2 ** (8 * size) - 1;
  const cuts = ({ operator, other }: Side): boolean => {
    const amount = numberOf(other);
    if (operator === "&") return amount !== all && amount !== 2 ** (8 * size - 1);
    return BITWISE.has(operator) && (amount === undefined || (operator.startsWith(">>") && amount > 0));
  };
  return (demandOf(value).mask & all) === all && !operationsOn(value).some(cuts);
}

function isTakenApart(value: Value, depth: number): boolean {
  const isCut = ({ role, by }: Use): boolean => {
    const call = role === "argument" ? callOf(by) : undefined;
    const takesWhole = !call || call.name === "push" || call.args.length === 1 || accessOf(call) !== undefined;
    return !takesWhole && call.args.some((argument) => numberOf(argument) !== undefined);
  };
  return depth < MAX_STEPS && (value.uses.some(isCut) || operationsOn(value).some((side) => takesApart(side, depth)));
}

/** One that is held against a signature is a guess at what the bytes are. */
function takesApart({ operator, operation, other }: Side, depth: number): boolean {
  if (operator.endsWith("==")) return (numberOf(other) ?? Infinity) > 0xff;

  if (operator === "/" && operation.uses.some(({ by }) => unaryOf(by, "floor", "trunc"))) return true;
  if (SCALINGS.has(operator)) return ownConstantOf(other) !== undefined && isTakenApart(operation, depth + 1);
  return operator === "%" || (depth > 0 && BITWISE.has(operator));
}

/** Whether a read is stored, listed, summed or returned. A search only compares it, looks it up or passes it on. */
export function isKeptAsRead(read: Access): boolean {
  return isKept(numberMovedBy(read), 0);
}

function isKept(value: Value, depth: number): boolean {
  const uses = realUsesOf(value);
  if (uses.length === 0) return value.uses.length > 0;
  return uses.some(({ role, by }) => {
    if (KEEPING_ROLES.has(role) || (role === "argument" && callOf(by, "push", "of"))) return true;
    if (by?.kind === "carried") return true;
    return by !== undefined && depth < MAX_STEPS && onlyScales(role, by) && isKept(by, depth + 1);
  });
}

function onlyScales(role: string, result: Value): boolean {
  if (result.kind === "operation")
    return SCALINGS.has(result.operator) || (BITWISE.has(result.operator) && numberOf(result.right) !== undefined);
  if (result.kind === "unary") return NUMBER_KEEPERS.has(result.operator);
  return role === "arm" || NUMBER_KEEPERS.has(callOf(result)?.name ?? "");
}
