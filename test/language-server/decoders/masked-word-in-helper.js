function u32(b) {
  var value = (b[3] << 24) + (b[2] << 16) + (b[1] << 8) + b[0];
  return (value & 0xffffffff) >>> 0;
}
export function decode(bytes) { return { timestamp: u32(bytes.slice(0, 4)) }; }
