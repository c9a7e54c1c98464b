// Wrong: WebAssembly memory is little-endian.
export function lengthAt(instance, pointer) {
  return new DataView(instance.exports.memory.buffer).getUint32(pointer);
}
