// endian-layout examples/layouts/wav.js --sample examples/records/tone.wav
export function readWav(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const riff = bytes.toString("latin1", 0, 4);
  const riffSize = view.getUint32(4, true);
  const wave = bytes.toString("latin1", 8, 12);
  const wav = { riff, riffSize, wave };

  let at = 12;
  while (at + 8 <= bytes.length) {
    const id = bytes.toString("latin1", at, at + 4);
    const size = view.getUint32(at + 4, true);
    if (id === "fmt ") {
      wav.encoding = view.getUint16(at + 8, true);
      wav.channels = view.getUint16(at + 10, true);
      wav.sampleRate = view.getUint32(at + 12, true);
      wav.byteRate = view.getUint32(at + 16, true);
      wav.frameSize = view.getUint16(at + 20, true);
      wav.sampleBits = view.getUint16(at + 22, true);
    } else if (id === "data") {
      wav.samples = bytes.subarray(at + 8, at + 8 + size);
    }
    at += 8 + size + (size & 1);
  }
  return wav;
}
