import assert from "node:assert/strict";
import * as solana from "@solana/codecs";
import { Parser } from "binary-parser";
import * as restructure from "restructure";
import * as typedBinary from "typed-binary";
import { compile } from "../../runtime/dist/compile.js";
import { array, float32LE, int16LE, int32LE, struct, uint16LE, uint32LE, uint8 } from "../../runtime/dist/index.js";
import { medianTimes, noise } from "./measure.mjs";

const RECORDS = 2000;

const Sample = struct({
  id: uint32LE,
  kind: uint8,
  flags: uint16LE,
  level: int16LE,
  position: struct({ x: float32LE, y: float32LE }),
  delta: int32LE,
});

function collect(readOne) {
  const records = [];
  for (let index = 0; index < RECORDS; index++) records.push(readOne(index * Sample.size));
  return records;
}

// Each peer reads the whole run of records through one cursor or array type, its fastest way.

function withRestructure(bytes) {
  const { Struct, uint32le, uint8, uint16le, int16le, floatle, int32le } = restructure;
  const position = new Struct({ x: floatle, y: floatle });
  const type = new Struct({ id: uint32le, kind: uint8, flags: uint16le, level: int16le, position, delta: int32le });
  return () => {
    const stream = new restructure.DecodeStream(bytes);
    return collect(() => type.decode(stream));
  };
}

function withTypedBinary(bytes) {
  const { object, u32, u8, u16, i16, f32, i32 } = typedBinary;
  const type = object({ id: u32, kind: u8, flags: u16, level: i16, position: object({ x: f32, y: f32 }), delta: i32 });
  return () => {
    const reader = new typedBinary.BufferReader(bytes, { endianness: "little" });
    return collect(() => type.read(reader));
  };
}

function withSolana(bytes) {
  const position = solana.getStructDecoder([
    ["x", solana.getF32Decoder()],
    ["y", solana.getF32Decoder()],
  ]);
  const type = solana.getStructDecoder([
    ["id", solana.getU32Decoder()],
    ["kind", solana.getU8Decoder()],
    ["flags", solana.getU16Decoder()],
    ["level", solana.getI16Decoder()],
    ["position", position],
    ["delta", solana.getI32Decoder()],
  ]);
  return () => collect((offset) => type.decode(bytes, offset));
}

function withBinaryParser(bytes) {
  const position = new Parser().floatle("x").floatle("y");
  const head = new Parser().uint32le("id").uint8("kind").uint16le("flags").int16le("level");
  const type = head.nest("position", { type: position }).int32le("delta");
  const all = new Parser().array("records", { type, length: RECORDS });
  return () => all.parse(bytes).records;
}

export function* recordRows() {
  const bytes = noise(RECORDS * Sample.size);
  const [Compiled, CompiledRun] = [compile(Sample), compile(array(Sample, RECORDS))];
  const plain = () => collect((offset) => Sample.read(bytes, offset));
  function compiledOneByOne() {
    const records = [];
    for (let index = 0; index < RECORDS; index++) records.push(Compiled.read(bytes, index * Compiled.size));
    return records;
  }
  for (const [form, read, peer, prepare, target] of [
    ["plain", plain, "restructure", withRestructure, 1],
    ["plain", plain, "typed-binary", withTypedBinary, 1],
    ["plain", plain, "@solana/codecs", withSolana, 1],
    ["plain", plain, "binary-parser", withBinaryParser, undefined],
    ["compiled, one a call", compiledOneByOne, "binary-parser", withBinaryParser, 1],
    ["compiled, as an array", () => CompiledRun.read(bytes), "binary-parser", withBinaryParser, 1],
  ]) {
    const readWithPeer = prepare(bytes);
    assert.equal(JSON.stringify(readWithPeer()), JSON.stringify(read()), `${peer} reads other values`);
    const [ours, theirs] = medianTimes([read, readWithPeer]).map((milliseconds) => milliseconds / RECORDS);
    yield { work: `record of 7 scalars, ${form}`, peer, ours, theirs, target };
  }
}
