import type { Boundary } from "./gather";
import { areExclusive, overlap, type Piece } from "./pieces";

/** Parts the uses of a scratch buffer into the records that it holds in turn. */
export function separate(
  pieces: Piece[],
  boundaries: Boundary[],
  nameOf: (piece: Piece) => string | undefined,
): Piece[][] {
  const records: Piece[][] = [];
  const rest = pieces.toSorted((a, b) => a.index - b.index);
  const takeUpTo = (index = Infinity) => {
    const count = rest.findIndex((piece) => piece.index > index);
    return rest.splice(0, count === -1 ? rest.length : count);
  };
  /** A placeholder that is filled in later, or a field that is read again, is the same field. */
  function clashes(earlier: Piece, later: Piece): boolean {
    if (earlier.direction !== later.direction || !overlap(earlier, later) || areExclusive(earlier, later)) return false;
    if (earlier.offset.key !== later.offset.key || earlier.size?.key !== later.size?.key) return true;
    const names = [nameOf(earlier), nameOf(later)];
    return !names.includes(undefined) && names[0] !== names[1];
  }

  let current = takeUpTo(boundaries[0]?.index);
  boundaries.forEach((boundary, position) => {
    const next = takeUpTo(boundaries[position + 1]?.index);
    const endsRecord =
      current.some(
        (piece) => [piece.direction, "both"].includes(boundary.ends ?? "") && !areExclusive(piece, boundary),
      ) || next.some((later) => current.some((earlier) => clashes(earlier, later)));
    if (endsRecord) records.push(current);
    current = endsRecord ? next : current.concat(next);
  });
  return [...records, current].filter((record) => record.length > 0);
}
