import { Reader } from "./taking-reader.js";

export function parse(bytes) {
  const r = new Reader(bytes);
  const magic = r.str(2);
  const fileSize = r.u32();
  r.skip(12);
  const width = r.i32();
  const height = r.i32();
  const planes = r.u16();
  const bpp = r.u16();
  return { magic, fileSize, width, height, planes, bpp };
}
