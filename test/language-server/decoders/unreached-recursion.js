function payload(block) {
  const answer = block.readUInt16BE(2);
  return answer;
}
function seek(block) {
  const kind = block.readUInt8(0);
  const size = block.readUInt8(1);
  if (kind === 1) return payload(block);
  return seek(block.subarray(2 + size));
}
export function open(input) {
  return seek(input);
}
