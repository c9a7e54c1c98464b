export function decodeUplink(input) {
  const bytes = input.bytes;
  const data = {};
  let i = 0;
  data.version = bytes[i] >> 4;
  data.mode = bytes[i++] & 0x0f;
  let t = (bytes[i] << 8) | bytes[i + 1];
  if (t & 0x8000) t -= 0x10000;
  data.temperature = t / 100;
  i += 2;
  let probe = (bytes[i] << 4) | (bytes[i + 1] >> 4);
  if (probe & 0x800) probe -= 0x1000;
  data.probe = probe / 16;
  data.level = ((bytes[i + 1] & 0x0f) << 8) | bytes[i + 2];
  i += 3;
  data.rssi = (bytes[i++] << 24) >> 24;
  data.battery = ((bytes[i] << 8) | bytes[i + 1]) & 0x3fff;
  data.state = bytes[i] >> 6;
  return { data };
}
