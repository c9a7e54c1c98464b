export function meter(buf) {
  const tmp = Buffer.from([buf[2], buf[3], buf[0], buf[1]]);
  const voltage = tmp.readFloatBE(0);
  const energy = buf.readUInt16BE(6) * 65536 + buf.readUInt16BE(4);
  return { voltage, energy };
}
