// Lists and checks the chunks of a PNG file, and can write a copy, with a comment added if one is given.
//   node examples/formats/png.js input.png [output.png [comment]]
import { readFileSync, writeFileSync } from "node:fs";
import { array, bytes, cstring, magic, struct, text, toEnd, uint32, uint8 } from "eslint-plugin-endian/runtime";
import { compile } from "eslint-plugin-endian/runtime/compile";

const ChunkType = text(4, "ascii");
const Chunk = struct({ length: uint32, type: ChunkType, data: bytes("length", { copy: false }), crc: uint32 });
const Png = compile(struct({ signature: magic("\x89PNG\r\n\x1a\n"), chunks: array(Chunk, toEnd) }, { order: "BE" }));

const ImageHeader = struct(
  { width: uint32, height: uint32, depth: uint8, colour: uint8, compression: uint8, filter: uint8, interlace: uint8 },
  { order: "BE" },
);
const Annotation = struct({ keyword: cstring("latin1"), text: text(toEnd, "latin1") });
const Checked = struct({ type: ChunkType, data: bytes(toEnd) });

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crcOf(chunk) {
  let crc = 0xffffffff;
  for (const byte of Checked.encode(chunk)) crc = CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function makeChunk(type, data) {
  return { length: data.length, type, data, crc: crcOf({ type, data }) };
}

function summaryOf({ type, length, data }) {
  if (type === "IHDR") {
    const { width, height, depth } = ImageHeader.read(data);
    return `${width} x ${height}, ${depth} bits a sample`;
  }
  return type === "tEXt" ? JSON.stringify(Annotation.read(data)) : `${length} bytes`;
}

const [input, output, comment] = process.argv.slice(2);
if (!input) throw new Error("Usage: png.js input.png [output.png [comment]]");

const { chunks } = Png.read(readFileSync(input));
for (const [index, chunk] of chunks.entries()) {
  if (chunk.crc !== crcOf(chunk)) throw new Error(`Chunk ${index} fails its CRC`);
  console.log(`${chunk.type} ${summaryOf(chunk)}`);
}

if (comment !== undefined) {
  chunks.splice(1, 0, makeChunk("tEXt", Annotation.encode({ keyword: "Comment", text: comment })));
}
if (output) writeFileSync(output, Png.encode({ chunks }));
