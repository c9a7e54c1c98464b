function decodeUplink(input) {
  var bytes = input.bytes;
  var data = {};
  data.batteryStatus = bytes[0] >> 6;
  data.batteryMv = ((bytes[0] << 8) | bytes[1]) & 0x3fff;
  data.temperature = (((bytes[2] << 24) >> 16) | bytes[3]) / 100;
  data.humidity = ((bytes[4] << 8) | bytes[5]) / 10;
  data.ext = bytes[6] & 0x0f;
  data.noConnect = (bytes[6] & 0x80) >> 7;
  var probe = (bytes[7] << 8) | bytes[8];
  if (probe & 0x8000) probe -= 0x10000;
  data.probe = probe;
  return { data: data };
}
