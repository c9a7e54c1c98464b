import type { Analysis } from "../analysis/file";
import type { Digits } from "../analysis/hazards/unpadded-hex";
import { writerOf } from "../analysis/syntax/ast";
import { insertAt, type Rewrite } from "./edits";
import { styleOf } from "./file-style";

/** Pads each piece to its own width, or to the given one where that is not known. */
export function padded(file: Analysis, digits: readonly Digits[], fallback: number): Rewrite {
  const { quote } = styleOf(file);
  return () =>
    digits
      .filter(({ piece }) => !writerOf(piece))
      .map(({ piece, width }) => insertAt(piece.range[1], `.padStart(${width ?? fallback}, ${quote}0${quote})`));
}
