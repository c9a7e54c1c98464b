// On `buf`: 0 u32 BE sent (whole), 4 u32 BE sent (fraction), 8 and 12 the same for received.
function stamp(buf, at) {
  const whole = buf.readUInt32BE(at);
  const part = buf.readUInt32BE(at + 4);
  return whole + part / 2 ** 32;
}
function parse(buf) {
  const sent = stamp(buf, 0);
  const received = stamp(buf, 8);
  return { sent, received };
}
