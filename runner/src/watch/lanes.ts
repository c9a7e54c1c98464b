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
  const kept: Lane[] = [];
  let isIntact = true;
  for (const { at, byte, mask: before, shift } of lanes) {
    const mask = before & Number((keep >> BigInt(shift)) & 0xffn);
    if (mask !== before) isIntact = false;
    if (mask !== 0) kept.push({ at, byte, mask, shift });
  }
  return isIntact ? lanes : kept;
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

/** The field that they make, if their bytes touch and their bits do. Lanes are kept from the lowest bits up. */
export function shapeOf(lanes: Lane[]): Shape | undefined {
  const [lowest] = lanes;
  if (!lowest) return undefined;
  let [at, last, width] = [lowest.at, lowest.at, 0];
  for (const lane of lanes) {
    if (!isSolid(lane) || startOf(lane) !== startOf(lowest) + width) return undefined;
    at = Math.min(at, lane.at);
    last = Math.max(last, lane.at);
    width += widthOf(lane);
  }
  const size = lanes.length;
  if (last - at + 1 !== size) return undefined;

  const step = stepOf(lanes);
  const order: Order | undefined = size === 1 ? undefined : step > 0 ? "LE" : "BE";
  const isWhole = width === 8 * size;
  if (size === 1 || Math.abs(step) === 8)
    return { at, size, kind: "uint", order, bits: isWhole ? undefined : { from: lowestBit(lowest.mask), width } };
  if (new Set(lanes.map((lane) => lane.at)).size !== size) return undefined;
  const irregular = isWhole ? `uint${width} in mixed order` : `${width} packed bits`;
  const packing = Math.abs(step) === 7 ? sevenBitType(lanes, step > 0) : irregular;
  return { at, size, kind: "uint", packing, value: numberIn(lanes) };
}

function isSolid(lane: Lane): boolean {
  return lane.mask >> lowestBit(lane.mask) === (1 << widthOf(lane)) - 1;
}

/** How far each byte is shifted beyond the one before it in the sample, or 0 if that varies. */
function stepOf(lanes: Lane[]): number {
  let step = 0;
  for (let index = 1; index < lanes.length; index++) {
    const [below, lane] = [lanes[index - 1] as Lane, lanes[index] as Lane];
    const own = Math.abs(lane.at - below.at) === 1 ? (lane.shift - below.shift) * (lane.at - below.at) : 0;
    if (index > 1 && own !== step) return 0;
    step = own;
  }
  return step;
}

function sevenBitType(lanes: Lane[], isLowFirst: boolean): string {
  const hasMarks = (isLowFirst ? lanes.slice(0, -1) : lanes.slice(1)).every(({ byte }) => byte >= 0x80);
  if (hasMarks) return isLowFirst ? "uleb128" : "vlq";
  return `${lanes.length * 7} packed bits`;
}
