import path from "node:path";
import { DeclarationError, type Place } from "./model";

/** One arm of an `#if` that cannot be settled. */
export interface Branch extends Place {
  directive: string;
  outer: Branch | undefined;
}

/** The limit that `#pragma pack` has set, and the branch in which it did. */
export interface Packing {
  limit: number | undefined;
  branch: Branch | undefined;
}

export interface Token extends Place {
  /** Empty for the trace that a macro leaves of the branch in which it was defined. */
  text: string;
  branch?: Branch | undefined;
  /** On a closing brace. */
  packing?: Packing;
  /** The macros that it came out of, which are not expanded in it again. */
  hidden?: ReadonlySet<string> | undefined;
}

export function placeText({ file, line }: Place): string {
  return `${path.basename(file)}:${line}`;
}

export function fail(place: Place, message: string): never {
  throw new DeclarationError(`${placeText(place)}: ${message}`);
}

/** Whether code in `inner` is compiled only if `outer` is. */
export function isWithin(inner: Branch | undefined, outer: Branch | undefined): boolean {
  return inner === outer || (inner !== undefined && isWithin(inner.outer, outer));
}

export function failOnBranch(place: Place, branch: Branch): never {
  const remedy = "Name a header that defines or undefines its macros first";
  fail(place, `this rests on \`${branch.directive}\` (${placeText(branch)}), which cannot be settled. ${remedy}.`);
}

/** The tokens, which must all be there whenever the branch `home` is. */
export function settled(tokens: readonly Token[], home: Branch | undefined): Token[] {
  const doubtful = tokens.find(({ branch }) => !isWithin(home, branch));
  if (doubtful?.branch) failOnBranch(doubtful, doubtful.branch);
  return tokens.filter(({ text }) => text !== "");
}

/** A line as the preprocessor sees it, with no comments. A vertical tab stands where it goes on in the next line. */
export interface Line extends Place {
  text: string;
}

const LITERAL = String.raw`"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?`;
const COMMENT_OR_SPLICE = new RegExp(String.raw`${LITERAL}|//(?:\\\n|[^\n])*|/\*[^]*?(?:\*/|$)|\\[ \t]*\n`, "g");
const TOKEN = new RegExp(String.raw`\v|${LITERAL}|[\w$]+|\.\.\.|##|<<|>>|&&|\|\||[<>=!]=|\S`, "g");

export function linesOf({ file, line: first }: Place, source: string): Line[] {
  const text = source.replace(/\r\n?/g, "\n").replaceAll("\v", " ");
  const joined = text.replace(COMMENT_OR_SPLICE, (match, at: number) => {
    if (match.startsWith('"') || match.startsWith("'")) return match;
    if (match.startsWith("/*") && !match.endsWith("*/"))
      fail(
        { file, line: first + countOf("\n", text.slice(0, at)) },
        "this comment is never closed. Is the file cut short?",
      );
    return ` ${"\v".repeat(countOf("\n", match))}`;
  });
  let next = first;
  return joined.split("\n").flatMap((each) => {
    const line = next;
    next += 1 + countOf("\v", each);
    return each.trim() === "" ? [] : { file, line, text: each };
  });
}

function countOf(character: string, text: string): number {
  return text.split(character).length - 1;
}

export function tokensOf({ file, line, text }: Line, branch?: Branch): Token[] {
  const tokens: Token[] = [];
  for (const each of text.match(TOKEN) ?? []) {
    if (each === "\v") line++;
    else tokens.push({ text: each, file, line, branch });
  }
  return tokens;
}

export function isName(token: Token | undefined): boolean {
  return token !== undefined && /^[A-Za-z_$]/.test(token.text);
}

/** 1 for an opening bracket of any kind, and -1 for a closing one. */
export function depthChangeOf({ text }: Token): number {
  if (text === "(" || text === "[" || text === "{") return 1;
  return text === ")" || text === "]" || text === "}" ? -1 : 0;
}

/** The index of the bracket that closes the one at `start`, or the length of the list. */
export function closingOf(tokens: readonly Token[], start: number): number {
  for (let index = start, depth = 0; index < tokens.length; index++) {
    depth += depthChangeOf(tokens[index] as Token);
    if (depth <= 0) return index;
  }
  return tokens.length;
}

/** The parts between the commas that are outside all brackets. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChangeOf(token);
    if (token.text === "," && depth === 0) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}
