// On `view`: 0 u32 LE id, 4 u16 LE [4] dims, 12 u32 LE flags.
function pack(view, id, dims, flags) {
  view.setUint32(0, id, true);
  for (let i = 0; i < 4; i++) view.setUint16(4 + 2 * i, dims[i], true);
  view.setUint32(12, flags, true);
}
