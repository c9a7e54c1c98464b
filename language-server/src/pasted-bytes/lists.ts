import { bytesOfHex, isHex } from "./encodings";
import { refusal, WIDER_THAN_A_BYTE } from "./refusal";
import { bytesOfString } from "./strings";

const CHARACTER_LITERAL = /^b?'([^\\]|\\.+)'$/;
const NUMBER_LITERAL = /^(-?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0|[1-9]\d*)(?:_?[ui]8|u)?$/i;

/**
 * In source code, a number with no prefix is decimal. In any other list it may be hex, so there the items must show
 * which: by a letter or a leading zero, or by a length other than two.
 */
export function bytesOfList(items: string[], isSource: boolean): Uint8Array {
  const words = items.map((item) => /^["'](\w{2,})["']$/.exec(item)?.[1] ?? item);
  const hasLetter = words.some((word) => /^\d*[a-f][\da-f]*$/i.test(word) && !/^0b[01]+$/.test(word));
  if (hasLetter && words.every((word) => isHex(word) || /^[\da-f]$/i.test(word))) {
    return bytesOfHex(words.map((word) => word.padStart(2, "0")).join(" "));
  }
  const arePairs = words.every((word) => /^\d\d$/.test(word));
  const isPadded = (word: string) => word.startsWith("0");
  const isLiteral = isSource && words.every((word, index) => word === items[index]);
  if (!arePairs || (isLiteral && !words.some(isPadded))) return Uint8Array.from(words, byteOf);
  if (isLiteral ? words.every(isPadded) : words.some(isPadded)) return bytesOfHex(words.join(" "));
  const advice = "Write decimals as [85, 48], and hex as 55 30 or 0x55, 0x30.";
  throw refusal(words.join(", "), `could be decimal or hex. ${advice}`);
}

function byteOf(word: string): number {
  const character = CHARACTER_LITERAL.exec(word)?.[1];
  const [code, ...others] = character === undefined ? [] : bytesOfString(character, false);
  if (code !== undefined && others.length === 0) return code;
  if (/^0\d+$/.test(word)) throw refusal(word, "could be octal, decimal or hex. Drop its leading zero, or write 0x.");
  const [, sign, digits] = NUMBER_LITERAL.exec(word) ?? [];
  if (digits === undefined) throw refusal(word, "is not a number. Write a byte as 82 or 0x52.");
  const value = sign ? -Number(digits) : Number(digits);
  const isWide = /^0x.{3}/i.test(digits);
  if (value >= -0x80 && value <= 0xff && !isWide) return value;
  throw refusal(word, WIDER_THAN_A_BYTE);
}
