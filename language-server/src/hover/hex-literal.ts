import { counted, hexBytes, withCommas } from "./analysis";
import type { HoverContent } from "./content";
import { table } from "./table";

const HEX_LITERAL = /^0x([\da-f]{3,})n?$/i;
const BYTES_PER_ROW = 8;
const MAX_BYTES = 64;

/** The width is the one that the digits spell, so `0x0001` is two bytes. */
export function hexLiteralHover(raw: string): HoverContent | undefined {
  const digits = HEX_LITERAL.exec(raw.replaceAll("_", ""))?.[1];
  if (digits === undefined || digits.length > MAX_BYTES * 2) return undefined;

  const bytes = Array.from(Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, "hex"));
  const value = BigInt(`0x${digits}`);
  const isRounded = !raw.endsWith("n") && BigInt(Number(value)) !== value;
  const showsText = bytes.filter(isPrintable).length * 2 > bytes.length;
  return {
    title: counted(bytes.length, "byte"),
    subtitle: bytes.length <= BYTES_PER_ROW ? [`, ${withCommas(value)} in decimal`] : [],
    diagram: table([...rows("big-endian", bytes, showsText), ...rows("little-endian", bytes.toReversed(), showsText)]),
    notes: isRounded ? [["A number keeps only 53 bits, so this one is rounded. A bigint would keep them all."]] : [],
  };
}

function rows(order: string, bytes: number[], showsText: boolean): string[][] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_ROW) }, (_, row) => {
    const chunk = bytes.slice(row * BYTES_PER_ROW, (row + 1) * BYTES_PER_ROW);
    const text = chunk.map((byte) => (isPrintable(byte) ? String.fromCharCode(byte) : "·")).join("");
    return [row === 0 ? order : "", hexBytes(chunk), showsText ? `"${text}"` : ""];
  });
}

function isPrintable(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}
