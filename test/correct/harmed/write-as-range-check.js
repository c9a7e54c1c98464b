// Correct: the signed writer is the range check.
export function f(bytes) {
  const b = new Uint8Array(bytes);
  const out = Buffer.alloc(4), v = new DataView(b.buffer);
  try { const n = 1; out.writeInt32BE(v.getUint32(0, false), 0); return n; } catch { return "too large"; }
}
