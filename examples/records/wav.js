// Describes a 16-bit PCM WAV file, and can write a copy with its samples multiplied by a gain.
//   node examples/records/wav.js input.wav [output.wav [gain]]
import { readFileSync, writeFileSync } from "node:fs";
import {
  asBytesLE,
  ByteReader,
  ByteWriter,
  magic,
  readInt16ArrayLE,
  struct,
  text,
  uint16LE,
  uint32LE,
} from "eslint-plugin-endian/runtime";

const RiffHeader = struct({ riff: magic("RIFF"), size: uint32LE, wave: magic("WAVE") });
const ChunkHeader = struct({ id: text(4, "latin1"), size: uint32LE });
const Format = struct({
  encoding: uint16LE,
  channels: uint16LE,
  sampleRate: uint32LE,
  bytesPerSecond: uint32LE,
  bytesPerFrame: uint16LE,
  bitsPerSample: uint16LE,
});

const PCM = 1;

function readChunks(file) {
  const reader = new ByteReader(file, "LE");
  reader.read(RiffHeader);
  const chunks = new Map();
  while (reader.remaining > 0) {
    const { id, size } = reader.read(ChunkHeader);
    chunks.set(id, reader.readBytes(size));
    if (reader.remaining > 0) reader.align(2);
  }
  return chunks;
}

function readWav(file) {
  const chunks = readChunks(file);
  if (!chunks.has("fmt ") || !chunks.has("data")) throw new Error("The file lacks a format or a data chunk");
  const format = Format.read(chunks.get("fmt "));
  if (format.encoding !== PCM || format.bitsPerSample !== 16) throw new Error("The file is not 16-bit PCM");
  return { format, samples: readInt16ArrayLE(chunks.get("data")) };
}

function writeWav({ format, samples }) {
  const writer = new ByteWriter("LE");
  writer.skip(RiffHeader.size);
  writer.write(ChunkHeader, { id: "fmt ", size: Format.size });
  writer.write(Format, format);
  writer.write(ChunkHeader, { id: "data", size: samples.byteLength });
  writer.writeBytes(asBytesLE(samples));
  writer.seek(0);
  writer.write(RiffHeader, { size: writer.length - ChunkHeader.size });
  return writer.toBytes();
}

const [input, output, gain = "1"] = process.argv.slice(2);
if (!input || Number.isNaN(Number(gain))) throw new Error("Usage: wav.js input.wav [output.wav [gain]]");

const { format, samples } = readWav(readFileSync(input));
const peak = samples.reduce((highest, sample) => Math.max(highest, Math.abs(sample)), 0);
console.log(`${format.channels} channel(s), ${format.sampleRate} Hz, ${samples.length} samples, peak ${peak}`);

if (output) {
  const scaled = samples.map((sample) => Math.max(-32768, Math.min(32767, Math.round(sample * Number(gain)))));
  writeFileSync(output, writeWav({ format, samples: scaled }));
}
