import type { BitRun, Whereabouts } from "./analysis";
import { code, type Inline } from "./content";

/** "15-8". */
export function bitRange({ low, high }: BitRun): string {
  if (high === Infinity) return `${low} up`;
  return high - low === 1 ? String(low) : `${high - 1}-${low}`;
}

/** "bits 3-0", or "bit 7". */
export function bitWords(run: BitRun): string {
  return `${run.high - run.low === 1 ? "bit" : "bits"} ${bitRange(run)}`;
}

/** " at offset 4 of `bytes`". */
export function placeWords({ offset, target }: Whereabouts): Inline[] {
  if (offset === undefined) return target === undefined ? [] : [" over ", code(target)];
  const at = [" at offset ", typeof offset === "number" ? String(offset) : code(offset)];
  return target === undefined ? at : [...at, " of ", code(target)];
}
