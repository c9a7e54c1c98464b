// On `buf`: after two labels of different lengths, u32 BE serial, then u32 BE ttl 4 bytes later.
import { label } from "./elsewhere.js";
export function parse(buf, at) {
  const first = label(buf, at);
  at += label.used;
  const second = label(buf, at);
  at += label.used;
  const serial = buf.readUInt32BE(at);
  const ttl = buf.readUInt32BE(at + 4);
  return { first, second, serial, ttl };
}
