// Real files, and what `file` and `readelf` say is in them, under the names that examples/layouts gives the fields.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";

const run = (tool, ...args) => execFileSync(tool, args, { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });

function wavValues(file) {
  const [, bits, channels, rate] = /PCM, (\d+) bit, (mono|stereo) (\d+) Hz/.exec(run("file", "-b", file));
  return {
    riff: ["RIFF"],
    id: ["fmt ", "data"],
    sampleBits: [bits],
    channels: [channels === "mono" ? 1 : 2],
    sampleRate: [rate],
  };
}

function pngValues(file) {
  const [, width, height, depth] = /(\d+) x (\d+), (\d+)-bit/.exec(run("file", "-b", file));
  const bytes = readFileSync(file);
  const chunks = [...bytes.toString("latin1").matchAll(/IHDR|IDAT|IEND|sRGB|sBIT|pHYs/g)];
  const crc = chunks.map(({ index }, nth) =>
    crc32(bytes.subarray(index, (chunks[nth + 1]?.index ?? bytes.length + 4) - 8)),
  );
  return { width: [width], height: [height], bitDepth: [depth], type: chunks.map(([type]) => type), crc };
}

export function elfValues(file) {
  const header = run("readelf", "--file-header", file);
  const stated = (label) => [BigInt(new RegExp(`${label}: +(\\w+)`).exec(header)[1])];
  const sections = [...run("readelf", "--sections", "--wide", file).matchAll(/ [\da-f]{8,16} ([\da-f]+) ([\da-f]+) /g)];
  return {
    entry: stated("Entry point address"),
    tableOffset: stated("Start of section headers"),
    sectionCount: stated("Number of section headers"),
    offset: sections.map(([, offset]) => BigInt(`0x${offset}`)),
    size: sections.map(([, , size]) => BigInt(`0x${size}`)),
  };
}

export function asText(valuesByName) {
  return Object.fromEntries(Object.entries(valuesByName).map(([name, values]) => [name, values.map(String)]));
}

/** `expected` gives each field's values as text, one for each time that it occurs. */
export const REAL_FILES = [
  ["a WAV file", "wav.js", "examples/records/tone.wav", wavValues],
  ["a PNG file", "png.js", "vscode-extension/icon.png", pngValues],
  ["a little-endian ELF file", "elf.js", "/bin/ls", elfValues],
  ["a big-endian ELF file", "elf.js", "/usr/s390x-linux-gnu/lib/libc.so.6", elfValues],
].map(([title, parser, file, valuesIn]) => ({
  title,
  parser,
  code: readFileSync(`examples/layouts/${parser}`, "utf8"),
  file: path.resolve(file),
  expected: () => asText(valuesIn(file)),
}));
