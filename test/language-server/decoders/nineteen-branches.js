export function decode(bytes) {
  var out = {};
  for (var i = 0; i < bytes.length; ) {
    var id = bytes[i++];
    var type = bytes[i++];
    if (id === 2 && type === 0) { out.g = bytes[i]; i += 1; }
    else if (id === 0xff && type === 0) { out.f0 = bytes[i]; i += 1; }
    else if (id === 0xff && type === 1) { out.f1 = bytes[i]; i += 2; }
    else if (id === 0xff && type === 2) { out.f2 = bytes[i]; i += 3; }
    else if (id === 0xff && type === 3) { out.f3 = bytes[i]; i += 1; }
    else if (id === 0xff && type === 4) { out.f4 = bytes[i]; i += 2; }
    else if (id === 0xff && type === 5) { out.f5 = bytes[i]; i += 3; }
    else if (id === 0xff && type === 6) { out.f6 = bytes[i]; i += 1; }
    else if (id === 0xff && type === 7) { out.f7 = bytes[i]; i += 2; }
    else if (id === 0xff && type === 8) { out.f8 = bytes[i]; i += 3; }
    else if (id === 0xff && type === 9) { out.f9 = bytes[i]; i += 1; }
    else if (id === 0xff && type === 10) { out.f10 = bytes[i]; i += 2; }
    else if (id === 0xff && type === 11) { out.f11 = bytes[i]; i += 3; }
    else if (id === 0xff && type === 12) { out.f12 = bytes[i]; i += 1; }
    else if (id === 0xff && type === 13) { out.f13 = bytes[i]; i += 2; }
    else if (id === 0xff && type === 14) { out.f14 = bytes[i]; i += 3; }
    else if (id === 0xff && type === 15) { out.f15 = bytes[i]; i += 1; }
    else if (id === 1 && type === 0x75) { out.battery = bytes[i]; i += 1; }
    else if (id === 3 && type === 0x67) { out.temperature = bytes[i] | (bytes[i + 1] << 8); i += 2; }
    else { break; }
  }
  return out;
}

