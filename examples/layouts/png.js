// endian-layout examples/layouts/png.js --sample vscode-extension/icon.png
export function readPng(bytes) {
  const png = { signature: bytes.subarray(0, 8), chunks: [] };

  let at = 8;
  while (at < bytes.length) {
    const length = bytes.readUInt32BE(at);
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (type === "IHDR") {
      png.width = bytes.readUInt32BE(at + 8);
      png.height = bytes.readUInt32BE(at + 12);
      png.bitDepth = bytes.readUInt8(at + 16);
      png.colourType = bytes.readUInt8(at + 17);
    }
    const crc = bytes.readUInt32BE(at + 8 + length);
    png.chunks.push({ type, length, crc });
    at += 12 + length;
  }
  return png;
}
