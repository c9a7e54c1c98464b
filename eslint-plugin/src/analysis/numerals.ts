export function hexByte(byte: number | bigint): string {
  return byte.toString(16).toUpperCase().padStart(2, "0");
}

export function hexBytes(bytes: readonly (number | bigint)[]): string {
  return bytes.map(hexByte).join(" ");
}

export function withCommas(value: number | bigint): string {
  return String(value).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** As it would be written in source: "0xff", "-0x80", a single digit, or a fraction. */
export function hexOf(value: number): string {
  const size = Math.abs(value);
  return (value < 0 ? "-" : "") + (size < 10 || !Number.isInteger(size) ? String(size) : `0x${size.toString(16)}`);
}

/** What to put after a number to keep so many of its bits, unsigned. */
export function maskOf(width: number): string {
  return width === 32 ? ">>> 0" : `& 0x${(2 ** width - 1).toString(16)}`;
}
