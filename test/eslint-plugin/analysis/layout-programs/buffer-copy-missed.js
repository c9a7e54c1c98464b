// On `out`: 0 u32 LE id, 4 bytes[8] key, 12 u16 LE flags, 14 bytes[body.length] body.
function pack(out, id, key, flags, body) {
  out.writeUInt32LE(id, 0);
  key.copy(out, 4, 0, 8);
  out.writeUInt16LE(flags, 12);
  body.copy(out, 14);
  return out;
}
