/** The two must be of one length, and either the same bytes or apart. `width` is 2, 4 or 8. */
export function copySwapped(from: Uint8Array, to: Uint8Array, width: number): void {
  const input = new DataView(from.buffer, from.byteOffset, from.length);
  const output = new DataView(to.buffer, to.byteOffset, to.length);
  const end = from.length;
  if (width === 2) {
    for (let at = 0; at < end; at += 2) output.setInt16(at, input.getInt16(at, false), true);
  } else if (width === 4) {
    for (let at = 0; at < end; at += 4) output.setInt32(at, input.getInt32(at, false), true);
  } else {
    for (let at = 0; at < end; at += 8) {
      const first = input.getInt32(at, false);
      output.setInt32(at, input.getInt32(at + 4, false), true);
      output.setInt32(at + 4, first, true);
    }
  }
}
