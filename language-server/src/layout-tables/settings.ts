import { UsageError } from "../../../eslint-plugin/src/cli/errors";

/** A value that the code needs and that is not in the bytes, such as a port. */
export type Setting = number | boolean | string | null;

const WORDS = new Map<string, Setting>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const NUMBER = /^([+-]?)(0x[\da-f]+|0b[01]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)$/i;

/** Each is `name=value`. A later one replaces an earlier one of the same name. */
export function parseSettings(texts: string[]): Map<string, Setting> {
  return new Map(
    texts.map((text) => {
      const [, name, value] = /^\s*([\p{ID_Continue}$.]+)\s*=\s*(\S.*?)\s*$/su.exec(text) ?? [];
      if (name === undefined || value === undefined)
        throw new UsageError(`"${text}" is not a name and a value. Write it as in port=2.`);
      return [name, parseSetting(value)];
    }),
  );
}

/** Anything but a number, `true`, `false` or `null` is text, with or without quotes. */
function parseSetting(text: string): Setting {
  const [, sign, digits] = NUMBER.exec(text) ?? [];
  if (digits !== undefined) return sign === "-" ? -Number(digits) : Number(digits);
  const word = WORDS.get(text);
  return word === undefined ? text.replace(/^(["'])(.*)\1$/s, "$2") : word;
}
