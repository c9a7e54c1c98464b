import { checkCount } from "../fit.js";

export function checkSeek(offset: number, length: number): number {
  if (checkCount(offset, "The offset") <= length) return offset;
  throw new RangeError(`Cannot seek past the end: offset ${offset}, length ${length}`);
}

export function distanceToBoundary(offset: number, boundary: number): number {
  checkCount(boundary, "The boundary", 1);
  return (boundary - (offset % boundary)) % boundary;
}
