import type { SyntaxNode } from "@lezer/common";
import type * as Cpp from "@lezer/cpp";
import { countUpTo } from "../analysis/collections";
import { depthChangeOf, fail, type Token } from "./tokens";

const MAX_WORDS = 100_000;
const MAX_NESTING = 60;

/**
 * The grammar is C++'s, and knows neither the header's types nor gcc's extensions. So it is given a plain stand-in for
 * each token, and its tree is read against the tokens themselves.
 */
export interface Word {
  token: Token;
  standIn: string;
}

export interface Tree<Each extends Word> {
  top: SyntaxNode;
  /** The words that a node spans. */
  wordsOf: (node: SyntaxNode) => Each[];
  firstOf: (node: SyntaxNode) => Each;
}

let parser: typeof Cpp.parser | undefined;

/** Loaded on first use, so that code with no declared layout pays nothing for it. */
function strictParser(): typeof Cpp.parser {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (parser ??= (require("@lezer/cpp") as typeof Cpp).parser.configure({ strict: true }));
}

/** `complain` is given the index of the word at which the grammar gives up. */
export function parse<Each extends Word>(words: readonly Each[], complain: (index: number) => never): Tree<Each> {
  requireModest(words);
  let text = "";
  const starts = words.map(({ standIn }) => (text += ` ${standIn}`).length - standIn.length);
  const indexAt = (position: number) => Math.max(0, countUpTo(starts, position, (start) => start) - 1);
  const cpp = strictParser();
  try {
    return {
      top: cpp.parse(text).topNode,
      wordsOf: ({ from, to }) => words.slice(indexAt(from), indexAt(to - 1) + 1),
      firstOf: ({ from }) => words[indexAt(from)] as Each,
    };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return complain(indexAt(Number(/\d+/.exec(error.message)?.[0] ?? 0) + 1));
  }
}

function requireModest(words: readonly Word[]): void {
  let depth = 0;
  for (const [index, { token }] of words.entries()) {
    depth += depthChangeOf(token);
    if (depth > MAX_NESTING) fail(token, `brackets are nested more than ${MAX_NESTING} deep.`);
    if (index > MAX_WORDS) fail(token, "this declaration is too long to read.");
  }
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}
