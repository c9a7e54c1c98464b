// Prints the brand and the tracks of an MP4 file as JSON, and can write a copy whose sizes are all computed anew.
//   node examples/formats/mp4.js input.mp4 [output.mp4]
import { readFileSync, writeFileSync } from "node:fs";
import { compile } from "eslint-plugin-endian/runtime/compile";
import { Mp4 } from "./mp4-format.js";

const contentAt = (boxes, ...path) =>
  path.reduce((inner, step) => inner.find(({ type }) => type === step).content, boxes);

function trackOf({ content }) {
  const table = contentAt(content, "mdia", "minf", "stbl");
  const [entry] = contentAt(table, "stsd").entries;
  const { commonSize, count, sizes } = contentAt(table, "stsz");
  const { timescale, duration } = contentAt(content, "mdia", "mdhd");
  return {
    handler: contentAt(content, "mdia", "hdlr").handler,
    codec: entry.type,
    width: entry.content.width,
    height: entry.content.height,
    timescale,
    duration: Number(duration),
    samples: count,
    bytes: sizes.reduce((sum, size) => sum + size, commonSize * count),
  };
}

function withoutSizes(boxes) {
  return boxes.map(({ size, type, content }) => ({
    ...(size <= 1 && { size }),
    type,
    content: Array.isArray(content) ? withoutSizes(content) : content,
  }));
}

const [input, output] = process.argv.slice(2);
if (!input) throw new Error("Usage: mp4.js input.mp4 [output.mp4]");

const boxes = compile(Mp4).read(readFileSync(input));
const tracks = contentAt(boxes, "moov").filter(({ type }) => type === "trak");
console.log(JSON.stringify({ brand: contentAt(boxes, "ftyp").brand, tracks: tracks.map(trackOf) }, undefined, 2));
if (output) writeFileSync(output, Mp4.encode(withoutSizes(boxes)));
