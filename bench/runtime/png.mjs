import assert from "node:assert/strict";
import { Parser } from "binary-parser";
import * as restructure from "restructure";
import * as typedBinary from "typed-binary";
import { compile } from "../../runtime/dist/compile.js";
import { array, bytes, struct, text, toEnd, uint32BE } from "../../runtime/dist/index.js";
import { medianTimes, noise } from "./measure.mjs";

const CHUNKS = 100;

function chunksType(options) {
  const data = bytes("length", options);
  return array(struct({ length: uint32BE, type: text(4, "latin1"), data, crc: uint32BE }), toEnd);
}

function withBinaryParser(file) {
  const head = new Parser().uint32be("length").string("type", { length: 4 });
  const type = head.buffer("data", { length: "length" }).uint32be("crc");
  const all = new Parser().array("chunks", { type, readUntil: "eof" });
  return () => all.parse(file).chunks;
}

function withRestructure(file) {
  const { Struct, uint32be } = restructure;
  const data = new restructure.Buffer("length");
  const all = new restructure.Array(
    new Struct({ length: uint32be, type: new restructure.String(4, "utf8"), data, crc: uint32be }),
  );
  return () => all.fromBuffer(file);
}

// It has no length taken from another field, so the data is read between two of its schemas.
function withTypedBinary(file) {
  const { object, u32, chars } = typedBinary;
  const head = object({ length: u32, type: chars(4) });
  return () => {
    const reader = new typedBinary.BufferReader(file, { endianness: "big" });
    const chunks = [];
    while (reader.currentByteOffset < file.length) {
      const chunk = head.read(reader);
      chunk.data = new Uint8Array(chunk.length);
      reader.readSlice(chunk.data, 0, chunk.length);
      chunk.crc = u32.read(reader);
      chunks.push(chunk);
    }
    return chunks;
  };
}

export function* pngRows() {
  const [Copied, Shared] = [chunksType(), chunksType({ copy: false })];
  // binary-parser shares the input's memory. Given a Uint8Array, the other two copy.
  const comparisons = [
    ["compiled, shared", compile(Shared), "binary-parser", withBinaryParser],
    ["compiled, copied", compile(Copied), "binary-parser", withBinaryParser],
    ["plain, shared", Shared, "binary-parser", withBinaryParser],
    ["plain, copied", Copied, "restructure", withRestructure],
    ["plain, copied", Copied, "typed-binary", withTypedBinary],
  ];
  for (const length of [32, 8192]) {
    const file = Copied.encode(Array(CHUNKS).fill({ length, type: "IDAT", data: noise(length), crc: 0xae426082 }));
    for (const [form, type, peer, prepare] of comparisons) {
      const jobs = [() => type.read(file), prepare(file)];
      assert.deepEqual(jobs[1](), jobs[0](), `${peer} reads other values`);
      const [ours, theirs] = medianTimes(jobs).map((milliseconds) => milliseconds / CHUNKS);
      const target = form === "plain, shared" ? undefined : 1;
      yield { work: `PNG chunk of ${length} bytes, ${form}`, peer, ours, theirs, target };
    }
  }
}
