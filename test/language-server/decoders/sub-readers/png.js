import { Reader } from "./reader.js";

export function parse(bytes) {
  const r = new Reader(bytes);
  r.skip(8);
  const length = r.u32be();
  const type = r.ascii(4);
  const body = new Reader(bytes.subarray(r.pos, r.pos + length));
  const width = body.u32be();
  const height = body.u32be();
  r.skip(length);
  const crc = r.u32be();
  return { length, type, width, height, crc };
}
