import { guardsSince } from "../graph/guards";
import { sidesOf, whereOutcomeIs } from "../graph/match";
import { ownConstantOf, plain } from "../graph/plain";
import type { Guard, Point } from "../graph/values";
import { spellsSigned, spellsUnsigned, spellsWide } from "../knowledge/hints/signs";

export function declaresSignedAtAnyWidth(name: string | undefined): boolean {
  return spellsSigned(name) && !spellsUnsigned(name);
}

export function declaresSigned(name: string | undefined): boolean {
  return declaresSignedAtAnyWidth(name) && !spellsWide(name);
}

export function declaresUnsigned(name: string | undefined): boolean {
  return spellsUnsigned(name) && !spellsSigned(name);
}

type Sign = "signed" | "unsigned";

/** What the nearest test such as `!signed` or `type === "uint32"` picks at a point. */
export function signAskedAt(at: Point): Sign | undefined {
  return guardsSince(at).map(signAskedBy).find(Boolean);
}

function signAskedBy({ test: given, holds }: Guard): Sign | undefined {
  const test = plain(given);
  const side = test.kind === "operation" ? sidesOf(test).find(({ other }) => ownConstantOf(other)) : undefined;
  const label = side && ownConstantOf(side.other)?.value;
  const named = side ? (side.other.kind === "input" ? side.other : side.operand) : test;
  const name = typeof label === "string" ? label : "name" in named ? named.name : undefined;
  const isUnsigned = spellsUnsigned(name);
  if (!isUnsigned && !declaresSigned(name)) return undefined;
  const isChosen = side ? (whereOutcomeIs(holds, side.operator) === "===") === (label !== false) : holds;
  // To be of another type than one that is named is to be of any.
  if (typeof label === "string" && !isChosen && !/^(un)?signed$/i.test(label)) return undefined;
  return isUnsigned === isChosen ? "unsigned" : "signed";
}
