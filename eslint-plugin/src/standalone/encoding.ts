export interface Decoded {
  /** With U+FFFD for bytes that its encoding does not allow. */
  text: string;
  /** Absent where it would not give back the same bytes, so that such a file cannot be written. */
  encode?: (text: string) => Buffer;
}

const ENCODINGS = {
  "utf-8": (text: string) => Buffer.from(text),
  "utf-16le": (text: string) => Buffer.from(text, "utf16le"),
  "utf-16be": (text: string) => Buffer.from(text, "utf16le").swap16(),
};

const MARKS: Record<string, keyof typeof ENCODINGS | undefined> = { fffe: "utf-16le", feff: "utf-16be" };

/** A file is UTF-8, unless its byte-order mark says UTF-16. The mark stays in the text. */
export function decode(bytes: Buffer): Decoded {
  const encoding = MARKS[bytes.toString("hex", 0, 2)] ?? "utf-8";
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const encode = ENCODINGS[encoding];
  return encode(text).equals(bytes) ? { text, encode } : { text };
}
