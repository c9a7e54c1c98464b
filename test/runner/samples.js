/** A WAV file of 16-bit samples. */
export function wavOf(frames, channels = 1) {
  const size = 2 * frames * channels;
  const bytes = Buffer.alloc(44 + size);
  bytes.write("RIFF____WAVEfmt ");
  bytes.writeUInt32LE(36 + size, 4);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(1, 20);
  bytes.writeUInt16LE(channels, 22);
  bytes.writeUInt32LE(44100, 24);
  bytes.writeUInt32LE(44100 * 2 * channels, 28);
  bytes.writeUInt16LE(2 * channels, 32);
  bytes.writeUInt16LE(16, 34);
  bytes.write("data", 36);
  bytes.writeUInt32LE(size, 40);
  for (let index = 0; index < frames * channels; index++)
    bytes.writeInt16LE(Math.round(20000 * Math.sin(index / 10)), 44 + 2 * index);
  return bytes;
}
