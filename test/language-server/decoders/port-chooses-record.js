function decodeUplink(input) {
  var b = input.bytes;
  switch (input.fPort) {
    case 2: return { data: { temperature: ((b[0] << 24) >> 16 | b[1]) / 100, humidity: b[2] } };
    case 5: return { data: { model: b[0], firmware: (b[1] << 8) | b[2] } };
  }
}
