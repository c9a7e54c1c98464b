// Wrong: both bytes are signed, and the name says that the result is not.
export function readUint16(buffer) {
  const b = new Int8Array(buffer);
  return (b[0] << 8) | b[1];
}
