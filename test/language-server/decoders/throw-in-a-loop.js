export function decode(buf) {
  let at = 0;
  const count = buf.readUInt8(at++);
  const out = [];
  for (let n = 0; n < count; n++) {
    const type = buf.readUInt8(at++);
    if (type === 1) { out.push(buf.readInt16BE(at)); at += 2; }
    else if (type === 2) { out.push(buf.readUInt8(at)); at += 1; }
    else throw new Error("unknown type " + type);
  }
  const crc = buf.readUInt16BE(at);
  return { out, crc };
}
