// On `buf`: base + 0 u32 BE serial, base + 4 u32 BE refresh, base + 8 u32 BE retry.
export function parse(buf, offset, question, answer) {
  offset += question.encodedLength;
  offset += answer.encodedLength;
  const serial = buf.readUInt32BE(offset);
  const refresh = buf.readUInt32BE(offset + 4);
  const retry = buf.readUInt32BE(offset + 8);
  return { serial, refresh, retry };
}
