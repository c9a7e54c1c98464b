import { describe } from "./describe.js";

export type ByteOrder = "LE" | "BE";

function probeHostOrder(): ByteOrder {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LE" : "BE";
}

export const hostOrder: ByteOrder = /* @__PURE__ */ probeHostOrder();

export function isLittleEndian(order: unknown): boolean {
  if (order === "LE") return true;
  if (order === "BE") return false;
  throw new TypeError(`The byte order must be "LE" or "BE", not ${describe(order)}`);
}
