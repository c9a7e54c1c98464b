// On `bytes`: 0 u8 flags, 1 i16 BE temperature, 3 u16 BE battery.
function decode(bytes) {
  const flags = bytes[0];
  const temperature = (((bytes[1] << 24) >> 16) | bytes[2]) / 100;
  const battery = (bytes[3] << 8) | bytes[4];
  return { flags, temperature, battery };
}
