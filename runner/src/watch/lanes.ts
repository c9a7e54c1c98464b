// A whole number as the bytes that it was made of. This is arithmetic alone.
import type { Order, Shape } from "./reads";

const MAX_LANES = 20;

/** Some bits of one byte of the sample, within a number. */
export interface Lane {
  at: number;
  /** What the byte holds. */
  byte: number;
  /** Which of its bits are there. */
  mask: number;
  /** Where in the number its lowest bit would be. */
  shift: number;
}

const lowestBit = (mask: number) => 31 - Math.clz32(mask & -mask);
const highestBit = (mask: number) => 31 - Math.clz32(mask);
const widthOf = ({ mask }: Lane) => highestBit(mask) - lowestBit(mask) + 1;
const startOf = ({ mask, shift }: Lane) => shift + lowestBit(mask);
export const endOf = ({ mask, shift }: Lane): number => shift + highestBit(mask) + 1;

export function shifted(lanes: Lane[], by: number): Lane[] {
  return by === 0 ? lanes : lanes.map(({ at, byte, mask, shift }) => ({ at, byte, mask, shift: shift + by }));
}

/** Gives the same list if no bit is lost. */
export function masked(lanes: Lane[], keep: bigint): Lane[] {
  const masks = lanes.map(({ mask, shift }) => mask & Number((keep >> BigInt(shift)) & 0xffn));
  if (lanes.every(({ mask }, index) => mask === masks[index])) return lanes;
  return lanes.map((lane, index) => ({ ...lane, mask: masks[index] ?? 0 })).filter(({ mask }) => mask !== 0);
}

/** Nothing if they claim the same bits. A top bit that is clear may give way, as that of a varint's last byte does. */
export function joined(a: Lane[], b: Lane[]): Lane[] | undefined {
  const lanes: Lane[] = [];
  for (const lane of [...a, ...b].sort((x, y) => startOf(x) - startOf(y))) {
    const below = lanes.pop();
    if (!below) {
      lanes.push(lane);
    } else if (below.at === lane.at && below.shift === lane.shift && (below.mask & lane.mask) === 0) {
      lanes.push({ ...lane, mask: lane.mask | below.mask });
    } else if (endOf(below) <= startOf(lane)) {
      lanes.push(below, lane);
    } else if (below.shift + 7 === startOf(lane) && below.byte < 0x80 && below.mask !== 0x80) {
      lanes.push({ ...below, mask: below.mask & 0x7f }, lane);
    } else {
      return undefined;
    }
  }
  return lanes.length <= MAX_LANES ? lanes : undefined;
}

/** The unsigned number that they make, moved down to bit 0. */
export function numberIn(lanes: Lane[]): bigint {
  const low = Math.min(...lanes.map(startOf));
  return lanes.reduce((sum, { byte, mask, shift }) => sum | (BigInt(byte & mask) << BigInt(shift - low)), 0n);
}

/** The field that they make, if their bytes touch and their bits do. */
export function shapeOf(lanes: Lane[]): Shape | undefined {
  const byOffset = lanes.toSorted((a, b) => a.at - b.at);
  const byWeight = lanes.toSorted((a, b) => startOf(a) - startOf(b));
  const [first, lowest] = [byOffset[0], byWeight[0]];
  if (!first || !lowest || !byOffset.every(({ at }, index) => at === first.at + index)) return undefined;
  if (!byWeight.every((lane, index) => isSolid(lane) && follows(lane, byWeight[index - 1]))) return undefined;

  const place = { at: first.at, size: lanes.length, kind: "uint" } as const;
  const width = lanes.reduce((sum, lane) => sum + widthOf(lane), 0);
  const step = stepOf(byOffset);
  const order: Order | undefined = lanes.length === 1 ? undefined : step > 0 ? "LE" : "BE";
  const isWhole = width === 8 * lanes.length;
  if (lanes.length === 1 || Math.abs(step) === 8)
    return isWhole ? { ...place, order } : { ...place, order, bits: { from: lowestBit(lowest.mask), width } };
  const value = numberIn(lanes);
  if (Math.abs(step) === 7) return { ...place, packing: sevenBitType(byOffset, step > 0), value };
  return { ...place, packing: isWhole ? `uint${width} in mixed order` : `${width} packed bits`, value };
}

function isSolid(lane: Lane): boolean {
  return lane.mask >> lowestBit(lane.mask) === (1 << widthOf(lane)) - 1;
}

function follows(lane: Lane, below: Lane | undefined): boolean {
  return !below || endOf(below) === startOf(lane);
}

/** How far each byte is shifted beyond the one before it, or 0 if that varies. */
function stepOf(lanes: Lane[]): number {
  const [step = 0, ...others] = lanes.slice(1).map(({ shift }, index) => shift - (lanes[index]?.shift ?? 0));
  return others.every((other) => other === step) ? step : 0;
}

function sevenBitType(lanes: Lane[], isLowFirst: boolean): string {
  const hasMarks = lanes.slice(0, -1).every(({ byte }) => byte >= 0x80);
  if (hasMarks) return isLowFirst ? "uleb128" : "vlq";
  return `${lanes.length * 7} packed bits`;
}
