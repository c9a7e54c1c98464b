export function list(input) {
  const total = input.readUInt8(0), out = [];
  for (let i = 0; i < total; i++) {
    const at = 1 + 3 * i;
    const kind = input.toString("latin1", at, at + 2).trim().toLowerCase();
    if (kind === "s") { const size = input.readUInt8(at + 2); const label = input.toString("utf8", at + 3, at + 3 + size); out.push(label); }
    if (kind === "n") { const number = input.readUInt8(at + 2); out.push(number); }
  }
  return out;
}
