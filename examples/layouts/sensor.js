// endian-layout examples/layouts/sensor.js --bytes "CB F6 FF 38 02 5C 81" --set fPort=2
export function decodeUplink({ bytes, fPort }) {
  if (fPort === 5) return { model: bytes[0], firmware: (bytes[1] << 8) | bytes[2] };
  let raw = (bytes[2] << 8) | bytes[3];
  if (raw > 0x7fff) raw -= 0x10000;
  return {
    status: bytes[0] >> 6,
    battery: (((bytes[0] << 8) | bytes[1]) & 0x3fff) / 1000,
    temperature: raw / 100,
    humidity: ((bytes[4] << 8) | bytes[5]) / 10,
    isOpen: Boolean(bytes[6] & 0x80),
    probe: bytes[6] & 0x0f,
  };
}
