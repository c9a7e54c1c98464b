import { Reader } from "./reader.js";

export function parseBmp(bytes) {
  const r = new Reader(bytes);
  const magic = r.ascii(2);
  if (magic !== "BM") throw new Error("not a BMP");
  const fileSize = r.u32();
  r.skip(4);
  const pixelOffset = r.u32();
  const headerSize = r.u32();
  const width = r.i32();
  const height = r.i32();
  const planes = r.u16();
  const bpp = r.u16();
  const compression = r.u32();
  const imageSize = r.u32();
  const xPpm = r.i32();
  const yPpm = r.i32();
  r.seek(pixelOffset);
  const blue = r.u8();
  const green = r.u8();
  const red = r.u8();
  return { fileSize, headerSize, width, height, planes, bpp, compression, imageSize, xPpm, yPpm, blue, green, red };
}
