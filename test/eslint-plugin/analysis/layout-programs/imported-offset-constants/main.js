// On `buf`: 4 u16 LE count, 6 u32 LE size.
import { COUNT_AT, SIZE_AT } from "./layout.js";
export function header(buf) {
  const count = buf.readUInt16LE(COUNT_AT);
  const size = buf.readUInt32LE(SIZE_AT);
  return { count, size };
}
