// Wrong: the second write overlaps the first. Both its offset and its value are sums.
function put16(out, at, value) {
  out.writeUInt16LE(value, at);
}
export function point(out, at, x, y) {
  put16(out, at, x + 10);
  put16(out, at + 1, y + 10);
}
