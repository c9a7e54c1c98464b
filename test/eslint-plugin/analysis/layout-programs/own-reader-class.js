// On `reader` in header(): 0 u16 BE format, 2 u32 BE length.
class Cursor {
  constructor(buf) {
    this.buf = buf;
    this.pos = 0;
  }
  u16() {
    const v = this.buf.readUInt16BE(this.pos);
    this.pos += 2;
    return v;
  }
  u32() {
    const v = this.buf.readUInt32BE(this.pos);
    this.pos += 4;
    return v;
  }
}
function header(data) {
  const reader = new Cursor(data);
  const format = reader.u16();
  const length = reader.u32();
  return { format, length };
}
