export class Reader {
  private pos = 0;
  private view: DataView;
  constructor(private bytes: Uint8Array) { this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength); }
  u8() { return this.view.getUint8(this.pos++); }
  f32() { const v = this.view.getFloat32(this.pos, true); this.pos += 4; return v; }
  str(n: number) { const s = new TextDecoder().decode(this.bytes.subarray(this.pos, this.pos + n)); this.pos += n; return s; }
}
export function frame(bytes: Uint8Array) {
  const q = new Reader(bytes);
  const kind = q.u8();
  const gain = q.f32();
  const name = q.str(q.u8());
  return { kind, gain, name };
}
