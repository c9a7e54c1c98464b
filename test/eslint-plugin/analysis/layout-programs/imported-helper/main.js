// On `view`: 0 u8 kind, 2 i16 LE code, 4 f32 LE scale, 8 u8 unit.
import { shortAt, floatAt } from "./util.js";
export function header(data) {
  const view = new DataView(data);
  const kind = view.getUint8(0);
  const code = shortAt(view, 2);
  const scale = floatAt(view, 4);
  const unit = view.getUint8(8);
  return { kind, code, scale, unit };
}
