import { groupBy } from "../../collections";
import { keyOf } from "../../graph/equality";
import type { Guard } from "../../graph/values";
import { branchesOf } from "../walk/conditions";
import { type NamedPiece, sizeOf } from "./pieces";

/** One field that has two forms takes two rows. More than that is easier to read branch by branch. */
const MIN_CLASHES = 2;
const MAX_COMPARED_SIZE = 16;

export interface Branch {
  members: NamedPiece[];
  /** What chooses it, where other branches lay the same bytes out in another way. */
  when?: Guard[] | undefined;
}

/** Parts the pieces at one base by the branches that lay the same bytes out in different ways. */
export function branchesAmong(pieces: NamedPiece[]): Branch[] {
  const paths = new Map(pieces.map((piece) => [piece, branchesOf(piece.at)]));
  const part = (members: NamedPiece[], depth: number, since: number | undefined): Branch[] => {
    const guardOf = (piece: NamedPiece) => paths.get(piece)?.[depth];
    const arms = [...groupBy(members, (piece) => nameOf(guardOf(piece))).values()];
    const [common, [first]] = [members.filter((piece) => !guardOf(piece)), members];
    const when = since === undefined || !first ? undefined : tellingPart(paths.get(first)?.slice(since, depth) ?? []);
    const own = (rest: NamedPiece[]): Branch[] => (rest.length > 0 ? [{ members: rest, when }] : []);
    if (clashesAmong(arms) >= (since === undefined ? MIN_CLASHES : 1))
      return [...own(common), ...arms.flatMap((arm) => part(arm, depth + 1, depth))];
    const inner = arms.flatMap((arm) =>
      part(arm, depth + 1, arms.length === 1 && common.length === 0 ? since : undefined),
    );
    if (arms.length === 1 && common.length === 0) return inner;
    const unparted = inner.filter((branch) => !branch.when).flatMap((branch) => branch.members);
    return [...own([...common, ...unparted].sort((a, b) => a.id - b.id)), ...inner.filter((branch) => branch.when)];
  };
  return part(pieces, 0, undefined);
}

function nameOf(guard: Guard | undefined): string | undefined {
  return guard && `${keyOf(guard.test)} ${guard.holds}`;
}

/** In a chain of `else if`, the tests that have failed go without saying. */
function tellingPart(guards: Guard[]): Guard[] {
  const failed = guards.findLastIndex(({ holds }) => !holds);
  return guards.slice(failed === guards.length - 1 ? failed : failed + 1);
}

/** How many pieces take a byte that an earlier arm has for another field. */
function clashesAmong(arms: NamedPiece[][]): number {
  const taken = new Map<number, string>();
  const bytesOf = (piece: NamedPiece) =>
    Array.from(
      { length: Math.min(sizeOf(piece) ?? 1, MAX_COMPARED_SIZE) },
      (_, index) => piece.offset.constant + index,
    );
  const identityOf = (piece: NamedPiece) => [piece.offset.constant, sizeOf(piece), piece.name].join();
  let count = 0;
  for (const arm of arms) {
    count += arm.filter((piece) =>
      bytesOf(piece).some((byte) => taken.has(byte) && taken.get(byte) !== identityOf(piece)),
    ).length;
    for (const piece of arm) for (const byte of bytesOf(piece)) taken.set(byte, identityOf(piece));
  }
  return count;
}
