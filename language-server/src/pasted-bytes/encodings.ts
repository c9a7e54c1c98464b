import { refusal, WIDER_THAN_A_BYTE } from "./refusal";

export function isHex(word: string): boolean {
  return word.length % 2 === 0 && /^[\da-f]+$/i.test(word);
}

/** Reads `52 49`, `5249`, `52:49`, `52-49`, `0x52 0x49` and `0x5249`. */
export function bytesOfHex(text: string): Uint8Array {
  const words = text.split(/[\s,:;]+|(?<=[\da-f])-(?=[\da-f])/i).filter(Boolean);
  const digits = words.map((word) => digitsOf(word, words.length === 1));
  return Buffer.from(digits.join(""), "hex");
}

function digitsOf(word: string, isAlone: boolean): string {
  if (/^0x[\da-f]{1,2}$/i.test(word)) return word.slice(2).padStart(2, "0");
  if (/^0b[01]{8}$/.test(word)) throw refusal(word, "could be binary or hex. Put binary numbers in brackets.");
  if (isHex(word)) return word;
  if (/^0x/i.test(word) && isHex(word.slice(2))) {
    if (isAlone) return word.slice(2);
    throw refusal(word, WIDER_THAN_A_BYTE);
  }
  const advice = "Give two digits for each byte (52 49), decimals in brackets ([82, 73]), or base64:Ukk=.";
  throw refusal(word, `is not hex bytes. ${advice}`);
}

/** Node's decoder skips what it does not understand, so the text must be what the bytes encode back to. */
export function bytesOfBase64(text: string): Uint8Array {
  const compact = text.replace(/\s/g, "");
  const bytes = Buffer.from(compact, "base64");
  const unpadded = compact
    .replace(/={1,2}$/, "")
    .replaceAll("+", "-")
    .replaceAll("/", "_");
  if (bytes.toString("base64url") === unpadded) return bytes;
  throw refusal(compact, "is not base64, or is cut short.");
}
