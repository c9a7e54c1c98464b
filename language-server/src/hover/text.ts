const MAX_LENGTH = 48;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}]/gu;
const COMBINING = /\p{Mark}/u;
const DOUBLE_WIDTH = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}ー]/u;

/** One short line, with no character that could hide or reorder what is drawn around it. */
export function printable(text: string, maxLength = MAX_LENGTH): string {
  const characters = Array.from(text.slice(0, maxLength * 8).replace(/\s*[^\S ]\s*/g, " "));
  const shown = characters.length > maxLength ? [...characters.slice(0, maxLength - 1), "…"] : characters;
  return shown.join("").replace(INVISIBLE, "\uFFFD");
}

/** The number of columns that the text takes in a fixed-width font. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += COMBINING.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
