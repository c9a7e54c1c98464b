import { readStream } from "../../../runtime/src/index.ts";

/** Pieces of each of `sizes` in turn. They all share one buffer, which is overwritten for the next. */
export function* cut(bytes, sizes = [1]) {
  const reused = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const piece = bytes.subarray(at, (at += sizes[turn % sizes.length]));
    reused.fill(0xcc).set(piece);
    yield reused.subarray(0, piece.length);
  }
}

export function faultOf({ name, message, code, path, offset }) {
  return { name, message, code, path, offset };
}

/** The values of a stream, and the error that ended it if one did. */
export async function drain(type, chunks, options) {
  const values = [];
  try {
    for await (const value of readStream(type, chunks, options)) values.push(value);
    return { values };
  } catch (error) {
    return { values, fault: faultOf(error) };
  }
}
