// On `reader`: 0 u16 LE format, 2 u32 LE length.
import { Cursor } from "./cursor.js";
export function header(view) {
  const reader = new Cursor(view);
  const format = reader.readUint16();
  const length = reader.readUint32();
  return { format, length };
}
