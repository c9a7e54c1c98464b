import { countUpTo, groupBy } from "../../collections";
import { areExclusive } from "../walk/conditions";
import type { Boundary } from "./gather";
import { bytesBetween, type NamedPiece, overlap, sizeOf } from "./pieces";

/** Parts the uses of a scratch buffer into the records that it holds in turn. */
export function separate(pieces: readonly NamedPiece[], boundaries: readonly Boundary[]): NamedPiece[][] {
  const records: NamedPiece[][] = [];
  const sorted = pieces.toSorted((a, b) => a.id - b.id);
  const byStretch = groupBy(sorted, (piece) => countUpTo(boundaries, piece.id - 1, ({ id }) => id));
  let current = byStretch.get(0) ?? [];
  boundaries.forEach((boundary, position) => {
    const next = byStretch.get(position + 1) ?? [];
    const isEnded = (piece: NamedPiece) =>
      [piece.direction, "both"].includes(boundary.ends ?? "") && !areExclusive(piece.at, boundary.at);
    const endsRecord =
      current.some(isEnded) || next.some((later) => current.some((earlier) => clashes(earlier, later)));
    if (endsRecord) records.push(current);
    current = endsRecord ? next : current.concat(next);
  });
  return [...records, current].filter((record) => record.length > 0);
}

/** A placeholder that is filled in later, a field that is read again and other bits of the same bytes are no clash. */
function clashes(earlier: NamedPiece, later: NamedPiece): boolean {
  if (earlier.direction !== later.direction || (earlier.bits ?? later.bits) || !overlap(earlier, later)) return false;
  const isRenamed = earlier.name !== undefined && later.name !== undefined && earlier.name !== later.name;
  const differs = bytesBetween(earlier, later) !== 0 || sizeOf(earlier) !== sizeOf(later) || isRenamed;
  return differs && !areExclusive(earlier.at, later.at);
}
