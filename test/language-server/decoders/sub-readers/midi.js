import { Reader } from "./reader.js";

export function parse(bytes) {
  const r = new Reader(bytes);
  r.seek(65);
  const delta = r.vlq();
  const status = r.u8();
  return { delta, status };
}
