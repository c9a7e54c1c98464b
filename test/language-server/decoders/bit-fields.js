export function decode(bytes) {
  return {
    version: bytes[0] >> 4,
    type: bytes[0] & 0x0f,
    alarm: (bytes[1] >> 7) & 1,
    battery: bytes[1] & 0x7f,
    level: ((bytes[2] & 0x0f) << 8) | bytes[3],
    mode: (bytes[2] >> 4) & 0x07,
    rssi: bytes[4] > 127 ? bytes[4] - 256 : bytes[4],
    door: Boolean(bytes[5] & 0x04),
  };
}
