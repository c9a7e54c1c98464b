// On `bytes`: 0 u32 BE tag, 4 u16 BE size, then the rest at 6.
class Framer {
  next() {
    const bytes = this.pending;
    const tag = bytes.readUInt32BE(0);
    const size = bytes.readUInt16BE(4);
    this.pending = bytes.subarray(6);
    return { tag, size };
  }
}
