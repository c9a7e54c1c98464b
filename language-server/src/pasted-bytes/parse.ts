import { bytesOfDump, isDump } from "./dumps";
import { bytesOfBase64, bytesOfHex } from "./encodings";
import { bytesOfLiteral } from "./literals";
import { refusal } from "./refusal";
import { bytesOfString } from "./strings";

const BASE64 = /^(?:base64:|data:[^,]*;base64,)/i;
const LEFT_OUT = /\.\.\. \d+ more (?:byte|item)s?/;
const PRINTED_HEX = /^<Buffer([^>]*)>$|^(?:Shared)?ArrayBuffer \{\s*\[Uint8Contents\]: <([^>]*)>[^>]*$/;
const BUFFER_AS_JSON = /^\{\s*["']?type["']?:\s*["']Buffer["'],\s*["']?data["']?:\s*(\[[^\]]*\])\s*\}$/;
/** `\x52\x49`, `\x52 \x49`, and PostgreSQL's `\x5249`. */
const ONLY_HEX_ESCAPES = /^(?:\\x[\da-f]{2}[\s,]*)+$|^\\x[\da-f]+$/i;

/** Bytes as people copy them from a tool or from code. Throws a `UsageError` for text that has no one reading. */
export function parseBytes(pasted: string): Uint8Array {
  const text = pasted.trim();
  if (BASE64.test(text)) return bytesOfBase64(text.replace(BASE64, ""));
  const lines = text.split(/[\r\n]/).flatMap((line) => line.trim() || []);
  if (isDump(lines)) return bytesOfDump(lines);

  const leftOut = LEFT_OUT.exec(text)?.[0];
  if (leftOut) throw refusal(leftOut, 'is not hex bytes: Node left them out. Print them with toString("hex").');
  const printed = PRINTED_HEX.exec(text);
  if (printed) return bytesOfHex(printed[1] ?? printed[2] ?? "");
  if (ONLY_HEX_ESCAPES.test(text)) return bytesOfHex(text.replace(/\\x/gi, " "));
  if (/^[^"'[{]*\\/.test(text)) return Uint8Array.from(bytesOfString(text, false));
  return /[,"'[{(#]|\/[/*]/.test(text) ? bytesOfLiteral(BUFFER_AS_JSON.exec(text)?.[1] ?? text) : bytesOfHex(text);
}
