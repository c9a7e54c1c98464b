import { isUtf8 } from "node:buffer";

export type Decoded =
  /** `encode(text)` gives back the same bytes, byte-order mark included. */
  | { kind: "exact"; text: string; encode: (text: string) => Buffer }
  /** Good enough to check, but not to write back. */
  | { kind: "guessed"; text: string; reason: string }
  | { kind: "unsupported"; reason: string }
  | { kind: "binary" };

type Order = "LE" | "BE";

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString("hex", 0, hex.length / 2) === hex;
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Order(bytes: Buffer): Order | undefined {
  if (startsWith(bytes, "fffe")) return "LE";
  if (startsWith(bytes, "feff")) return "BE";
  const start = bytes.subarray(0, 1024);
  const zeroShare = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length / (start.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (odd > 0.5 && even < 0.05) return "LE";
  if (even > 0.5 && odd < 0.05) return "BE";
  return undefined;
}

function decodeUtf16(bytes: Buffer, order: Order): Decoded {
  if (bytes.length % 2 !== 0)
    return { kind: "unsupported", reason: `it is UTF-16${order} that ends in half a character` };
  const reorder = (units: Buffer): Buffer => (order === "BE" ? Buffer.from(units).swap16() : units);
  return {
    kind: "exact",
    text: reorder(bytes).toString("utf16le"),
    encode: (text) => reorder(Buffer.from(text, "utf16le")),
  };
}

function decodeLegacy(bytes: Buffer): Decoded {
  const latin1 = bytes.toString("latin1");
  const line = latin1.split(/\r\n?|\n/).findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  return {
    kind: "guessed",
    text: startsWith(bytes, "efbbbf") ? bytes.toString() : latin1,
    reason: `line ${line} is not UTF-8, but Latin-1 or another legacy encoding`,
  };
}

export function decode(bytes: Buffer): Decoded {
  if (startsWith(bytes, "fffe0000") || startsWith(bytes, "0000feff")) {
    return { kind: "unsupported", reason: "it is UTF-32" };
  }
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  if (isUtf8(bytes)) return { kind: "exact", text: bytes.toString(), encode: (text) => Buffer.from(text) };
  // MPEG transport streams share the extension .ts.
  return bytes.includes(0) ? { kind: "binary" } : decodeLegacy(bytes);
}
