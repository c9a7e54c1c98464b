// On `words`, in host order: 0 i32 magic, 8 i32 height, 12 i32 width.
function parse(buffer) {
  const words = new Int32Array(buffer, 0, 4);
  const magic = words[0];
  const height = words[2];
  const width = words[3];
  return { magic, height, width };
}
