// Runs published parsers with their accesses recorded, and holds the inferred layout to that trace.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { recordsAround } from "../../eslint-plugin/src/analysis/layout/index.ts";
import { disagreements, load, placedIn } from "../eslint-plugin/analysis/layout-support.js";
import { folderOf } from "./packages.js";

const require = createRequire(import.meta.url);
const requireFrom = (spec, file = "") => require(join(folderOf(spec), file));

afterEach(() => vi.restoreAllMocks());

/** A copy of some bytes, which notes each number that is read from it by an index, a method or a DataView. */
function recorded(original, accesses) {
  const bytes = Buffer.from(new Uint8Array(original).buffer);
  for (const name of Object.getOwnPropertyNames(DataView.prototype).filter((each) => each.startsWith("get"))) {
    const method = DataView.prototype[name];
    vi.spyOn(DataView.prototype, name).mockImplementation(function (at, isLittleEndian) {
      const access = {
        offset: this.byteOffset + at,
        size: /\d+/.exec(name)[0] / 8,
        order: isLittleEndian ? "LE" : "BE",
      };
      if (this.buffer === bytes.buffer) accesses.push(access);
      return method.call(this, at, isLittleEndian);
    });
  }
  return new Proxy(bytes, {
    get(target, key) {
      const [, bits, order] = /^readU?Int(\d+)([LB]E)?$/.exec(String(key)) ?? [];
      if (/^\d+$/.test(String(key))) accesses.push({ offset: Number(key), size: 1 });
      if (typeof target[key] !== "function") return target[key];
      return (...args) => {
        if (bits) accesses.push({ offset: args[0] ?? 0, size: bits / 8, order });
        return target[key](...args);
      };
    },
  });
}

function animation() {
  const { GifWriter } = requireFrom("omggif@1.0.10");
  const bytes = Buffer.alloc(1024);
  const writer = new GifWriter(bytes, 3, 2, { palette: [0xff0000, 0x0000ff], loop: 7 });
  writer.addFrame(0, 0, 3, 2, [0, 1, 1, 0, 1, 0], { delay: 300 });
  writer.addFrame(1, 0, 2, 2, [1, 1, 0, 0], { delay: 20 });
  return bytes.subarray(0, writer.end());
}

function endOfArchive() {
  const archive = new (requireFrom("adm-zip@0.6.1"))();
  for (const name of ["a.txt", "b.txt"]) archive.addFile(name, Buffer.from(name.repeat(90)));
  return archive.toBuffer().subarray(-22);
}

const PARSERS = [
  {
    spec: "node-wav@0.0.2",
    file: "index.js",
    from: "function decode(",
    input: () => readFileSync(join(import.meta.dirname, "../../examples/records/tone.wav")),
    run: ({ decode }, bytes) => decode(bytes),
  },
  {
    spec: "omggif@1.0.10",
    file: "omggif.js",
    from: "function GifReader(",
    input: animation,
    run: ({ GifReader }, bytes) => new GifReader(bytes),
  },
  {
    spec: "adm-zip@0.6.1",
    file: "headers/mainHeader.js",
    from: "loadFromBinary: function (",
    input: endOfArchive,
    run: (createHeader, bytes) => createHeader().loadFromBinary(bytes),
  },
  {
    spec: "bmp-js@0.1.0",
    file: "lib/decoder.js",
    from: "function BmpDecoder(",
    input: () => requireFrom("bmp-js@0.1.0").encode({ width: 0, height: 0, data: Buffer.alloc(0) }).data,
    run: (decode, bytes) => decode(bytes),
  },
];

it.each(PARSERS)("$spec reads the fields of its layout, and no others", ({ spec, file, from, input, run }) => {
  const [bytes, accesses] = [input(), []];
  run(requireFrom(spec, file), recorded(bytes, accesses));
  vi.restoreAllMocks();

  const sourceCode = load(join(folderOf(spec), file));
  const records = recordsAround(sourceCode, sourceCode.text.indexOf(from) + from.length);
  const placed = records.flatMap((record) => placedIn(record, bytes));
  expect(accesses.length).toBeGreaterThan(5);
  expect(disagreements(placed, accesses)).toEqual({ invented: [], missed: [] });
});
