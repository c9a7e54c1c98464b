import { addTo } from "../analysis/collections";
import { type Branch, closingOf, depthChangeOf, fail, isName, splitAtCommas, type Token } from "./tokens";
import { ATTRIBUTES, TAG_KEYWORDS } from "./words";

/** One declaration at the top level of a header. */
export interface Statement {
  tokens: Token[];
  branch: Branch | undefined;
}

/** Where to look for each name. A statement is parsed only once it is needed, so the rest of a header may be anything. */
export class Statements {
  /** The typedefs that mention a name outside their braces. */
  readonly typedefs = new Map<string, Statement[]>();
  /** Those that give a body to a struct, union or enum with that tag. */
  readonly tags = new Map<string, Statement[]>();
  readonly enumerators = new Map<string, Statement[]>();
  last: Statement | undefined;

  constructor(tokens: readonly Token[]) {
    for (const own of split(tokens)) this.#add(own);
  }

  #add(all: Token[]): void {
    const start = all.findIndex(({ text }) => text === "typedef" || TAG_KEYWORDS.has(text));
    const first = all[start];
    if (!first) return;
    // A macro from a header that is not read may stand before it, as `G_BEGIN_DECLS` does.
    const tokens = all.slice(0, start).some(mayChangeLayout) ? all : all.slice(start);
    const statement = { tokens, branch: first.branch };
    this.last = statement;
    const note = (index: Map<string, Statement[]>, { text }: Token) => {
      if (index.get(text)?.at(-1) !== statement) addTo(index, text, statement);
    };
    let braces = 0;
    for (const [index, token] of tokens.entries()) {
      braces += Number(token.text === "{") - Number(token.text === "}");
      if (first.text === "typedef" && braces === 0 && isName(token)) note(this.typedefs, token);
      const head = TAG_KEYWORDS.has(token.text) ? headAt(tokens, index) : undefined;
      if (head?.tag) note(this.tags, head.tag);
      if (!head || token.text !== "enum") continue;
      for (const part of splitAtCommas(tokens.slice(head.brace + 1, closingOf(tokens, head.brace)))) {
        const name = part.find(isName);
        if (name) note(this.enumerators, name);
      }
    }
  }
}

export function mayChangeLayout({ text }: Token): boolean {
  return /pack(?!et|age)|align/i.test(text);
}

const MAX_HEAD = 8;

/** Where the keyword at an index starts a definition: its tag and its opening brace. */
function headAt(tokens: readonly Token[], keyword: number): { tag: Token | undefined; brace: number } | undefined {
  let [tag, hasBase]: [Token | undefined, boolean] = [undefined, false];
  for (let index = keyword + 1, count = 0; count < MAX_HEAD; index++, count++) {
    const token = tokens[index];
    if (token?.text === "{") return { tag, brace: index };
    if (token?.text === ":") hasBase = true;
    else if (!token || (token.text !== "" && !isName(token))) return undefined;
    else if (tokens[index + 1]?.text === "(") {
      // After the tag, a name with arguments is a function that returns the type.
      if (tag && !ATTRIBUTES.has(token.text)) return undefined;
      index = closingOf(tokens, index + 1);
    } else if (!hasBase && token.text !== "") tag = token;
  }
  return undefined;
}

/** A statement ends at its semicolon, or with the body of a function. `extern "C"` and namespaces are looked into. */
function* split(tokens: readonly Token[]): Generator<Token[]> {
  let [start, typeBrace] = [0, -1];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (TAG_KEYWORDS.has(token.text)) typeBrace = headAt(tokens, index)?.brace ?? typeBrace;
    const isScope =
      token.text === "{" && [1, 2].some((back) => /^(?:"C"|namespace)$/.test(tokens[index - back]?.text ?? ""));
    const isFunction = token.text === "{" && index !== typeBrace && tokens[index - 1]?.text !== "=";
    if (depthChangeOf(token) > 0 && !isScope) index = closingOf(tokens, index);
    if (index >= tokens.length) fail(token, `this \`${token.text}\` is never closed. Is the file cut short?`);
    if (token.text === ";") yield tokens.slice(start, index + 1);
    if (token.text === ";" || token.text === "}" || isFunction) start = index + 1;
  }
  const unfinished = tokens.slice(start).find(({ text }) => text === "typedef" || TAG_KEYWORDS.has(text));
  if (unfinished) fail(unfinished, "this declaration has no `;`. Is the file cut short?");
}
