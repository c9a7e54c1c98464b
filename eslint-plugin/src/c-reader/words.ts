import { wordSet } from "../analysis/collections";
import type { Word } from "./parser";
import { type Branch, closingOf, depthChangeOf, isName, settled, splitAtCommas, type Token } from "./tokens";

export const TAG_KEYWORDS = wordSet("struct union enum");
export const ATTRIBUTES = wordSet("__attribute__ __attribute __declspec _Alignas alignas");
export const TYPE_KEYWORDS = wordSet("signed __signed__ unsigned char short int long float double void _Bool");
const QUALIFIERS = wordSet("const __const volatile __volatile__ restrict __restrict __restrict__ __extension__");
const ASSERTIONS = wordSet("_Static_assert static_assert");

export interface Attribute {
  /** Without the underscores around it. `_Alignas` is "aligned". */
  name: string;
  token: Token;
  args: Token[];
}

/** A token of a declaration, with what the grammar is not shown. */
export interface DeclaringWord extends Word {
  /** At the start of a declaration or a declarator, the attributes before it. */
  leading: Attribute[];
  trailing: Attribute[];
  /** For an opening bracket: the length of an array, the width of a bit field, or the enumerators. */
  inner?: Token[];
  isBitField?: boolean;
}

/** Spells a declaration as the grammar takes it. A bit field's `: 3` stands as `[ ]`, which any declarator may have. */
export function declaringWordsOf(tokens: readonly Token[], home: Branch | undefined): DeclaringWord[] {
  const words: DeclaringWord[] = [];
  let leading: Attribute[] = [];
  const add = (token: Token, standIn: string, more?: Partial<DeclaringWord>) => {
    words.push({ token, standIn, leading, trailing: [], ...more });
    leading = [];
  };
  for (let index = 0; index < tokens.length; index++) {
    const [token] = settled(tokens.slice(index, index + 1), home);
    if (!token || QUALIFIERS.has(token.text)) continue;
    const [{ text }, last] = [token, words.at(-1)];
    const isStart = !last || ["{", ";", "typedef"].includes(last.standIn);
    const skipBrackets = (opening: number) => tokens.slice(opening + 1, (index = closingOf(tokens, opening)));

    if (ASSERTIONS.has(text)) index = closingOf(tokens, index + 1) + 1;
    else if (ATTRIBUTES.has(text)) {
      const owner = isStart || last.standIn === "," ? leading : last.trailing;
      owner.push(...attributesIn(token, settled(skipBrackets(index + 1), home)));
    } else if (text === "[" || (text === "{" && isEnumHead(words)) || (text === "(" && last?.standIn === ")")) {
      add(token, text, { inner: skipBrackets(index) });
      add(tokens[index] ?? token, { "[": "]", "{": "}", "(": ")" }[text]);
    } else if (text === ":" && !(isEnumHead(words) && isName(tokens[index + 1]))) {
      if (!hasDeclarator(words)) add({ ...token, text: "" }, "x");
      add(token, "[", { inner: tokens.slice(index + 1, (index = endOfWidth(tokens, index)) + 1), isBitField: true });
      add({ ...token, text: "" }, "]");
    } else if (
      TYPE_KEYWORDS.has(text) &&
      last?.standIn === "int" &&
      TYPE_KEYWORDS.has(last.token.text.split(" ")[0] ?? "")
    ) {
      last.token = { ...last.token, text: `${last.token.text} ${text}` };
    } else if (text === "typedef" || TAG_KEYWORDS.has(text) || !isName(token)) {
      if (text !== ";" || !isStart) add(token, text);
    } else if (text !== "class" || last?.standIn !== "enum") add(token, isStart || last.standIn === ":" ? "int" : "x");
  }
  return words;
}

/** After `enum`, its tag and its underlying type. */
function isEnumHead(words: readonly DeclaringWord[]): boolean {
  const spelling = words.slice(-4).map(({ standIn }) => standIn);
  return /enum(?: x)?(?: : int)?$/.test(spelling.join(" "));
}

function hasDeclarator(words: readonly DeclaringWord[]): boolean {
  return words.at(-1)?.standIn === "x" && !TAG_KEYWORDS.has(words.at(-2)?.standIn ?? "");
}

function endOfWidth(tokens: readonly Token[], colon: number): number {
  for (let index = colon + 1; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (token.text === "," || token.text === ";" || ATTRIBUTES.has(token.text)) return index - 1;
    if (depthChangeOf(token) > 0) index = closingOf(tokens, index);
  }
  return tokens.length;
}

function attributesIn(keyword: Token, inner: Token[]): Attribute[] {
  if (/^_?alignas$/i.test(keyword.text)) return [{ name: "aligned", token: keyword, args: inner }];
  return splitAtCommas(keyword.text === "__declspec" ? inner : inner.slice(1, -1)).flatMap(([token, ...rest]) => {
    const name = token?.text.replace(/^__|__$/g, "").replace(/^align$/, "aligned");
    return token && name ? { name, token, args: rest.slice(1, -1) } : [];
  });
}
