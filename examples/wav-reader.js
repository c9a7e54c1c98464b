// Reads a canonical 16-bit PCM WAV file. It has three hazards.
/** @param {Uint8Array} bytes */
export function readWav(bytes) {
  const view = new DataView(bytes.buffer);
  const channels = view.getUint16(22, true);
  const sampleRate = view.getUint32(24);
  const dataSize = view.getUint32(40, true);

  const samples = new Int16Array(bytes.buffer, bytes.byteOffset + 44, dataSize / 2);
  return { channels, sampleRate, levels: Array.from(samples, (sample) => sample / 32768) };
}
