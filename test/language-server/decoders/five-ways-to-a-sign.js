export function decode(bytes) {
  let temperature = ((bytes[0] & 0x7f) << 8) | bytes[1];
  if (bytes[0] & 0x80) temperature = -temperature;
  let t12 = (bytes[2] << 4) | (bytes[3] >> 4);
  if (t12 & 0x800) t12 -= 0x1000;
  let t8 = bytes[4];
  if (t8 > 127) t8 -= 256;
  let tx = (bytes[5] << 8) | bytes[6];
  if (tx & 0x8000) tx = -((~tx & 0xffff) + 1);
  let ty = (bytes[7] << 8) | bytes[8];
  if (bytes[7] & 0x80) ty |= 0xffff0000;
  return { temperature, t12, t8, tx, ty };
}
