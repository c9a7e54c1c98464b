/* global document */
import { compile } from "./compile.js";
import * as runtime from "./runtime.js";

const { array, bits, ByteReader, ByteWriter, magic, struct, text, uint16BE, uint32LE } = runtime;

function succeeds(attempt) {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

function recordRoundTrip() {
  const Frame = struct({
    signature: magic("FR"),
    name: text(8),
    tag: bits(uint16BE, "msb-first", { priority: 3, dropEligible: 1, id: 12 }),
    counts: array(uint32LE, 2),
  });
  const writer = new ByteWriter("BE");
  writer.write(Frame, { name: "café", tag: { priority: 5, dropEligible: 0, id: 100 }, counts: [1, 2] });
  writer.writeInt24(-2);
  // A browser's TextDecoder refuses shared memory.
  const shared = new Uint8Array(new SharedArrayBuffer(writer.length));
  shared.set(writer.toBytes());
  Frame.view(shared).counts[1]++;
  const reader = new ByteReader(shared, "BE");
  return { ...reader.read(compile(Frame)), trailer: reader.readInt24() };
}

function wrongArrayElements() {
  const bytes = Uint8Array.from({ length: 40_001 }, (_, index) => Math.imul(index, 0x9e3779b1) >>> 24);
  const view = new DataView(bytes.buffer);
  let checked = 0;
  let wrong = 0;
  for (const type of ["Int16", "Float16", "Uint32", "Float64"]) {
    for (const order of ["LE", "BE"]) {
      for (const elements of ["as", "read"].map((family) => runtime[`${family}${type}Array${order}`](bytes, 1))) {
        elements.forEach((value, index) => {
          checked++;
          if (!Object.is(value, view[`get${type}`](1 + index * elements.BYTES_PER_ELEMENT, order === "LE"))) wrong++;
        });
      }
    }
  }
  return { checked, wrong };
}

function wrongFloat16Values() {
  const ours = new DataView(new ArrayBuffer(2));
  const native = new DataView(new ArrayBuffer(2));
  let wrong = 0;
  for (let pattern = 0; pattern <= 0xffff; pattern++) {
    native.setUint16(0, pattern, false);
    const value = native.getFloat16(0, false);
    if (!Object.is(runtime.readFloat16BE(native), value)) wrong++;
    for (const factor of [1, 1 + 2 ** -11, 1.0007, 0.5]) {
      runtime.writeFloat16LE(ours, 0, value * factor);
      native.setFloat16(0, value * factor, true);
      if (!Object.is(ours.getFloat16(0, true), native.getFloat16(0, true))) wrong++;
    }
  }
  return wrong;
}

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

document.body.textContent = JSON.stringify({
  allowsEval: succeeds(() => new Function("")),
  allowsWebAssembly: succeeds(() => new WebAssembly.Module(EMPTY_MODULE)),
  record: recordRoundTrip(),
  arrays: wrongArrayElements(),
  wrongFloat16Values: wrongFloat16Values(),
});
