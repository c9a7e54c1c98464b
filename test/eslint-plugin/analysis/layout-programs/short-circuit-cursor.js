// On `bytes`: 0 'A', 1 'B', 2 'C', 3 u16 LE width, 5 u8 depth.
function parse(bytes) {
  let at = 0;
  if (bytes[at++] !== 65 || bytes[at++] !== 66 || bytes[at++] !== 67) throw new Error("magic");
  const width = bytes[at++] | (bytes[at++] << 8);
  const depth = bytes[at++];
  return { width, depth };
}
