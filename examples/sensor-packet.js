// Decodes a Bluetooth sensor's notification. It has two hazards.
export function readPacket(buffer) {
  const bytes = new Int8Array(buffer);
  const pressure = (bytes[0] << 16) | (bytes[1] << 8) | bytes[2];

  const raw = new Uint8Array(buffer);
  const uptime = (raw[3] << 24) | (raw[4] << 16) | (raw[5] << 8) | raw[6];
  return { pressure, uptime: uptime === 0xffffffff ? null : uptime };
}
