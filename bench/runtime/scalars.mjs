import assert from "node:assert/strict";
import * as runtime from "../../runtime/dist/index.js";
import { medianTimes, noise } from "./measure.mjs";

const CALLS = 4096;

// helper, Buffer's call, DataView's call
const SCALARS = [
  ["readUint16BE", "readUInt16BE(at)", "getUint16(at, false)"],
  ["readInt24LE", "readIntLE(at, 3)"],
  ["readUint32BE", "readUInt32BE(at)", "getUint32(at, false)"],
  ["readUint48BE", "readUIntBE(at, 6)"],
  ["readFloat64LE", "readDoubleLE(at)", "getFloat64(at, true)"],
  ["readBigUint64BE", "readBigUInt64BE(at)", "getBigUint64(at, false)"],
  ["writeUint32LE", "writeUInt32LE(at, at)", "setUint32(at, at, true)"],
  ["writeUint48BE", "writeUIntBE(at, at, 6)"],
  ["writeFloat64BE", "writeDoubleBE(at, at)", "setFloat64(at, at, false)"],
];

function warmUpWithMixedSources() {
  const buffer = new ArrayBuffer(64);
  // eslint-disable-next-line endian/no-host-order-view -- their elements are never read
  const views = [Uint8Array, Int8Array, Uint16Array, Float32Array, DataView].map((View) => new View(buffer));
  const sources = [buffer, Buffer.from(buffer), ...views];
  for (const [name] of SCALARS) {
    for (let at = 0; at < 20_000; at++) runtime[name](sources[at % sources.length], at % 50, at);
  }
}

const isWrite = (name) => /^(?:write|set)/.test(name);

let loopCount = 0;

// Each loop is compiled apart, as a call site in real code is. Closures of one function would share type feedback.
function loop(name, call, source) {
  const step = isWrite(name) ? call : `if (${call} > ${name.includes("Big") ? "99n" : "99"}) count++`;
  const body = `let count = 0; for (let at = 0; at < ${CALLS}; at++) ${step}; return count;`;
  const code = `return function loop${loopCount++}(source) { ${body} }`;
  const run = new Function(name, code)(runtime[name]);
  return () => run(source);
}

function compare({ name, kind, source, peerSource = source, peerCall, target }) {
  const call = `${name}(source, at${isWrite(name) ? ", at" : ""})`;
  const jobs = [loop(name, call, source), loop(name, `source.${peerCall}`, peerSource)];
  assert.equal(jobs[0](), jobs[1]());
  const [ours, theirs] = medianTimes(jobs).map((milliseconds) => milliseconds / CALLS);
  return { work: `${name}, ${kind}`, peer: peerCall.split("(")[0], ours, theirs, target };
}

export function* scalarRows() {
  warmUpWithMixedSources();
  const fresh = () => noise(CALLS + 8);
  for (const [name, peerCall] of SCALARS) {
    const buffer = Buffer.from(fresh().buffer);
    yield compare({ name, kind: "Uint8Array", source: fresh(), peerSource: buffer, peerCall, target: 1 });
    yield compare({ name, kind: "Buffer", source: buffer, peerCall, target: 1 });
  }
  for (const source of [new Int8Array(fresh().buffer), fresh().buffer]) {
    const peerSource = Buffer.from(fresh().buffer);
    const kind = source.constructor.name;
    yield compare({ name: "readUint32BE", kind, source, peerSource, peerCall: "readUInt32BE(at)" });
  }
  for (const [name, , peerCall] of SCALARS.filter((calls) => calls.length === 3)) {
    const shared = { source: new DataView(fresh().buffer), peerCall, kind: "DataView" };
    yield compare({ ...shared, name: name.replace("read", "get").replace("write", "set"), target: 1.1 });
    yield compare({ ...shared, name });
  }
  // Last, since a helper that has indexed a plain array stays a little slower on every source.
  const peerSource = Buffer.from(fresh().buffer);
  const shared = { name: "readUint32BE", peerSource, peerCall: "readUInt32BE(at)" };
  yield compare({ ...shared, kind: "plain array", source: [...fresh()] });
  yield compare({ ...shared, kind: "Uint8Array after a plain array", source: fresh() });
}
