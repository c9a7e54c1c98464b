import assert from "node:assert/strict";
import { Parser } from "binary-parser";
import { compile } from "../../runtime/dist/compile.js";
import { array, bytes, choice, int16BE, sized, struct, text, toEnd } from "../../runtime/dist/index.js";
import { uint16BE, uint32BE, uint8 } from "../../runtime/dist/index.js";
import { medianTimes, noise } from "./measure.mjs";

const RECORDS = 1000;

// binary-parser's buffers share the input's memory, so ours do too.
const SHARED = { copy: false };

const Point = struct({ x: int16BE, y: int16BE });
const Reading = struct({ time: uint32BE, channel: uint8, level: uint16BE });
const point = new Parser().int16be("x").int16be("y");
const reading = new Parser().uint32be("time").uint8("channel").uint16be("level");

const BODIES = [{ x: -3, y: 4 }, { time: 1e9, channel: 2, level: 512 }, { data: noise(12) }];

/** Each record's tag is one of three, in an order that a CPU cannot foretell. */
function recordsOf(make) {
  return Array.from(noise(RECORDS), (byte) => make((byte * 7 + (byte >> 3)) % 3));
}

function tags() {
  const body = choice("tag", { 0: Point, 1: Reading });
  const peer = new Parser().uint8("tag").choice("body", { tag: "tag", choices: { 0: point, 1: reading } });
  return [struct({ tag: uint8, body }), peer, recordsOf((kind) => ({ tag: kind % 2, body: BODIES[kind % 2] }))];
}

// The peer does not hold a case to its length, so it does less.
function regions() {
  const body = sized("length", choice("tag", { 0: Point, 1: Reading }, struct({ data: bytes(toEnd, SHARED) })));
  const defaultChoice = new Parser().buffer("data", { length: "$parent.length" });
  const head = new Parser().uint8("tag").uint16be("length");
  const peer = head.choice("body", { tag: "tag", choices: { 0: point, 1: reading }, defaultChoice });
  return [struct({ tag: uint8, length: uint16BE, body }), peer, recordsOf((tag) => ({ tag, body: BODIES[tag] }))];
}

function ownLengths() {
  const Blob = struct({ size: uint8, data: bytes("size", SHARED) });
  const Name = struct({ size: uint8, name: text("size") });
  const choices = {
    0: point,
    1: new Parser().uint8("size").string("name", { length: "size" }),
    2: new Parser().uint8("size").buffer("data", { length: "size" }),
  };
  const bodies = [BODIES[0], { name: "sensor" }, BODIES[2]];
  return [
    struct({ tag: uint8, body: choice("tag", { 0: Point, 1: Name, 2: Blob }) }),
    new Parser().uint8("tag").choice("body", { tag: "tag", choices }),
    recordsOf((tag) => ({ tag, body: bodies[tag] })),
  ];
}

export function* taggedRows() {
  for (const [work, [Record, type, records], seesParent] of [
    ["tag and scalars", tags(), false],
    ["tag, text and bytes", ownLengths(), false],
    ["tag, length and region", regions(), true],
  ]) {
    const File = array(Record, toEnd);
    const file = File.encode(records);
    const root = seesParent ? new Parser().useContextVars() : new Parser();
    const peer = root.array("records", { type, readUntil: "eof" });
    for (const [form, ourType, target] of [
      ["compiled", compile(File), 1],
      ["plain", File, undefined],
    ]) {
      const jobs = [() => ourType.read(file), () => peer.parse(file).records];
      assert.deepEqual(jobs[1](), jobs[0](), "binary-parser reads other values");
      const [ours, theirs] = medianTimes(jobs).map((milliseconds) => milliseconds / RECORDS);
      yield { work: `${work}, ${form}`, peer: "binary-parser", ours, theirs, target };
    }
  }
}
