import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, perFile } from "../analysis/file";

type Token = TSESTree.Token;

/** How many tokens are looked at for a habit. */
const SAMPLE = 2000;
const [NARROWEST, WIDEST] = [80, 120];

const BEFORE_NAMES = new Set(["import", "export", "const", "let", "var", "return", "=", "(", ","]);
const WORDS_SINCE_ES2015 = new Set(["let", "const", "class", "import", "export", "=>", "...", "**", "?.", "??"]);

function hasSemicolons(tokens: Token[]): boolean {
  const endsStatement = (token: Token, next: Token | undefined): boolean =>
    token.value === ";" && (next?.value === "}" || next?.loc.start.line !== token.loc.end.line);
  return tokens.slice(0, SAMPLE).some((token, index) => endsStatement(token, tokens[index + 1]));
}

/** Whether the first list of names on one line is written `{ a }` or `{a}`. */
function padsBraces(tokens: Token[]): boolean {
  const opensNames = (token: Token, index: number): boolean =>
    token.value === "{" &&
    BEFORE_NAMES.has(tokens[index - 1]?.value ?? "") &&
    tokens[index + 1]?.type === "Identifier" &&
    tokens[index + 1]?.loc.start.line === token.loc.start.line &&
    [",", ":", "}", "as"].includes(tokens[index + 2]?.value ?? "");
  const index = tokens.slice(0, SAMPLE).findIndex(opensNames);
  return index === -1 || tokens[index]?.range[1] !== tokens[index + 1]?.range[0];
}

function isES5(tokens: Token[]): boolean {
  const isNewer = (token: Token, index: number): boolean =>
    token.type === "Template" || (WORDS_SINCE_ES2015.has(token.value) && tokens[index - 1]?.value !== ".");
  return !tokens.some(isNewer) && tokens.some(({ value }) => value === "var" || value === "function");
}

export const styleOf = perFile((file) => {
  const { ast, text, lines } = file.sourceCode;
  const string = ast.tokens.find(({ type }) => type === "String");
  const isOneLine = ast.loc.start.line === ast.loc.end.line;
  const longest = lines.reduce((width, { length }) => (length <= WIDEST ? Math.max(width, length) : width), NARROWEST);
  return {
    quote: string?.value.startsWith("'") ? "'" : '"',
    semicolon: hasSemicolons(ast.tokens) || isOneLine ? ";" : "",
    newline: /\r\n|\n/.exec(text)?.[0] ?? "\n",
    braceSpace: padsBraces(ast.tokens) ? " " : "",
    indent: /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? "  ",
    lineWidth: longest,
    /** Set for a file that shows nothing newer, whose engine or build may know nothing newer. */
    isES5: isES5(ast.tokens),
  };
});

export function powerOfTwo(file: Analysis, exponent: number): string {
  if (!styleOf(file).isES5) return `2 ** ${exponent}`;
  const isSpeltOut = Number.isInteger(exponent) && exponent >= 0 && exponent <= 64;
  return isSpeltOut ? `0x${(2 ** exponent).toString(16)}` : `Math.pow(2, ${exponent})`;
}
