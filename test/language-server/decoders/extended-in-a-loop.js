export function decode(bytes) {
  var out = {};
  for (var i = 0; i < bytes.length; ) {
    var tag = bytes[i++];
    if (tag === 1) { out.battery = bytes[i]; i += 1; }
    else if (tag === 3) { out.temperature = (bytes[i] | (bytes[i + 1] << 8)) << 16 >> 16; i += 2; }
    else break;
  }
  return out;
}
