import assert from "node:assert/strict";
import * as runtime from "../../runtime/dist/index.js";
import { medianTimes, noise } from "./measure.mjs";

const MEBIBYTE = 1 << 20;
const VIEWS = 2000;
const SWAPPED_ORDER = runtime.hostOrder === "LE" ? "BE" : "LE";

function compare(work, peer, target, output, jobs) {
  const [ourBytes, theirBytes] = jobs.map((job) => {
    output.fill(0);
    job();
    return Buffer.from(output);
  });
  assert.ok(ourBytes.equals(theirBytes), `${work} differs from ${peer}`);
  const [ours, theirs] = medianTimes(jobs);
  return { work: `${work}, 1 MiB`, peer, ours, theirs, target };
}

function smallViews(buffer) {
  const asFloats = runtime[`asFloat32Array${runtime.hostOrder}`];
  const jobs = [
    () => {
      for (let at = 0; at < VIEWS; at++) asFloats(buffer, at * 4, 3);
    },
    () => {
      for (let at = 0; at < VIEWS; at++) new Float32Array(buffer, at * 4, 3);
    },
  ];
  const [ours, theirs] = medianTimes(jobs).map((milliseconds) => milliseconds / VIEWS);
  return { work: `${asFloats.name}, 3 elements`, peer: "its constructor", ours, theirs };
}

export function* bulkRows() {
  const input = noise(MEBIBYTE);
  const output = Buffer.alloc(MEBIBYTE);
  const [inputWords, outputWords] = [input, output].map((bytes) => runtime[`asUint32Array${runtime.hostOrder}`](bytes));
  const read = `readUint32Array${runtime.hostOrder}`;
  const write = `writeUint32Array${runtime.hostOrder}`;
  const set = () => outputWords.set(inputWords);
  yield compare(read, "TypedArray.set", 1.1, output, [() => runtime[read](input, 0, outputWords), set]);
  yield compare(write, "TypedArray.set", 1.1, output, [() => runtime[write](output, 0, inputWords), set]);

  for (const [type, swap] of [
    ["Int16", "swap16"],
    ["Uint32", "swap32"],
    ["Float64", "swap64"],
  ]) {
    const name = `read${type}Array${SWAPPED_ORDER}`;
    const elements = runtime[`as${type}Array${runtime.hostOrder}`](output);
    const copyAndSwap = () => {
      output.set(input);
      output[swap]();
    };
    const target = swap === "swap32" ? 0.8 : 1;
    yield compare(name, `copy + ${swap}`, target, output, [() => runtime[name](input, 0, elements), copyAndSwap]);
  }
  yield smallViews(input.buffer);
}
