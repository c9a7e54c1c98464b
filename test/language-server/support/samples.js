export const WAV_HEADER = `export function readWavHeader(buffer) {
  const view = new DataView(buffer);
  if (view.getUint32(0, false) !== 0x52494646) return undefined;
  const fileSize = view.getUint32(4, true);
  let at = 20;
  const format = view.getUint16(at, true); at += 2;
  const channels = view.getUint16(at, true); at += 2;
  const sampleRate = view.getUint32(at, true); at += 10;
  const bitsPerSample = view.getUint16(at, true); at += 6;
  const dataSize = view.getUint32(at, true);
  return { fileSize, format, channels, sampleRate, bitsPerSample, dataSize };
}
`;

export const SHAPEFILE_HEADER = `const BOUNDS = 36;

export function readShapefileHeader(buffer) {
  const header = new DataView(buffer);
  return {
    fileCode: header.getInt32(0, false),
    fileLength: header.getInt32(24, false) * 2,
    version: header.getInt32(28, true),
    shapeType: header.getInt32(32, true),
    minX: header.getFloat64(BOUNDS, true),
    minY: header.getFloat64(BOUNDS + 8, true),
  };
}
`;

/** For each kind of hover, some code, and the text to hover over. docs/hovers.md shows these. */
export const HOVER_SAMPLES = {
  record: { code: WAV_HEADER, at: "view.getUint32(at, true);\n  return" },
  "record-shapefile": { code: SHAPEFILE_HEADER, at: "header.getFloat64(BOUNDS + 8" },
  "record-loop": {
    code: `export function readTriangles(buffer) {
  const view = new DataView(buffer);
  const count = view.getUint32(80, true);
  const triangles = [];
  for (let i = 0, at = 84; i < count; i++, at += 50) {
    const x = view.getFloat32(at, true);
    const y = view.getFloat32(at + 4, true);
    const z = view.getFloat32(at + 8, true);
    const colour = view.getUint16(at + 48, true);
    triangles.push({ x, y, z, colour });
  }
  return triangles;
}
`,
    at: "view.getUint16",
  },
  access: {
    code: `export function sampleRate(buffer) {
  const view = new DataView(buffer);
  return view.getUint32(24, true);
}
`,
    at: "24",
  },
  assembly: {
    code: `export function length(bytes) {
  return bytes[6] | (bytes[7] << 8) | (bytes[8] << 16);
}
`,
    at: "<< 8",
  },
  "assembly-hazard": {
    code: `export function sample(buffer) {
  const signed = new Int8Array(buffer);
  return (signed[0] << 8) | signed[1];
}
`,
    at: "<< 8",
  },
  writes: {
    code: `export function putLength(bytes, at, length) {
  bytes[at] = length >>> 16;
  bytes[at + 1] = length >>> 8;
  bytes[at + 2] = length;
}
`,
    at: "= length;",
  },
  "typed-array": {
    code: `export function words(buffer, count) {
  return new Uint32Array(buffer, 8, count);
}
`,
    at: "8, count",
  },
  "hex-literal": { code: "export const RIFF = 0x52494646;\n", at: "0x" },
  struct: {
    code: `import { bits, magic, struct, uint8, uint16BE, uint32LE } from "endian-runtime";

export const Frame = struct(
  {
    signature: magic("FR"),
    tag: bits(uint16BE, "msb-first", { priority: 3, drop: 1, vlan: 12 }),
    kind: uint8,
    length: uint32LE,
  },
  { align: "natural" },
);
export const FRAME_SIZE = Frame.size;
`,
    at: "Frame.size",
  },
};
