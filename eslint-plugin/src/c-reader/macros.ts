import { withCommas } from "../analysis/numerals";
import type { Place } from "./model";
import { type Branch, fail, isName, isWithin, splitAtCommas, type Token, tokensOf } from "./tokens";

const MAX_EXPANDED_TOKENS = 500_000;
const MAX_NESTING = 100;

interface Macro {
  /** Undefined for one that is known not to be defined. */
  body: string | undefined;
  parameters?: string[] | undefined;
  branch: Branch | undefined;
}

export class Macros {
  readonly #byName = new Map<string, Macro>();
  /** Those that set the packing under any of their definitions. */
  readonly #packing = new Set<string>();
  #tokensLeft = MAX_EXPANDED_TOKENS;

  /** `definition` is what follows `#define`. */
  define(definition: string, branch?: Branch): void {
    const [, name, parameters, body = ""] = /^\s*([\w$]+)(?:\(([^)]*)\))?([^]*)/.exec(definition) ?? [];
    if (name && /pragma/i.test(body) && body.includes("pack")) this.#packing.add(name);
    if (name) this.#byName.set(name, { body, parameters: parameters?.split(",").map((each) => each.trim()), branch });
  }

  undefine(name: string, branch?: Branch): void {
    this.#byName.set(name, { body: undefined, branch });
  }

  /** Undefined where the headers do not say. */
  isDefined(name: string, branch: Branch | undefined): boolean | undefined {
    const macro = this.#byName.get(name);
    return macro && isWithin(branch, macro.branch) ? macro.body !== undefined : undefined;
  }

  mentions(name: string): boolean {
    return this.#byName.has(name);
  }

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const [waiting, done] = [tokens.toReversed(), [] as Token[]];
    for (let token = waiting.pop(); token; token = waiting.pop()) {
      const replacement = this.#replacementOf(token, waiting, depth);
      if (replacement) for (const each of replacement.reverse()) waiting.push(each);
      else done.push(token);
    }
    return done;
  }

  #replacementOf(token: Token, waiting: Token[], depth: number): Token[] | undefined {
    const macro = this.#byName.get(token.text);
    if (macro?.body === undefined || token.hidden?.has(token.text)) return undefined;
    const args = macro.parameters ? takeArguments(waiting) : [];
    if (!args) return undefined;
    const hidden = new Set(token.hidden).add(token.text);
    if (Math.max(depth, hidden.size) > MAX_NESTING) fail(token, `macros are nested more than ${MAX_NESTING} deep.`);
    const body = tokensOf({ ...token, text: macro.body.replaceAll("\v", " ") }, token.branch);
    for (const each of body) each.hidden = hidden;
    this.#spend(token, 1 + body.length + args.flat().length);
    const filled = this.#filledIn(body, argumentsByName(macro.parameters ?? [], args, token), depth);
    // What it expands to, even if that is nothing, is as doubtful as its definition.
    const trace = isWithin(token.branch, macro.branch) ? [] : [{ ...token, text: "", branch: macro.branch }];
    if (trace.length > 0 && this.#packing.has(token.text))
      return [...trace, ...tokensOf({ ...token, text: '_Pragma("pack()")' })];
    return [...trace, ...filled.map((each) => (each.hidden ? each : { ...each, hidden: token.hidden }))];
  }

  #filledIn(body: Token[], args: Map<string, Token[]>, depth: number): Token[] {
    const filled: Token[] = [];
    body.forEach((token, index) => {
      const [before, after, argument] = [body[index - 1]?.text, body[index + 1]?.text, args.get(token.text)];
      if (token.text === "##" || (token.text === "#" && args.has(after ?? ""))) return;
      if (argument && before === "#") {
        filled.push({ ...token, text: JSON.stringify(argument.map(({ text }) => text).join(" ")) });
        return;
      }
      const isPasted = before === "##" || after === "##";
      const [first, ...rest] = !argument ? [token] : isPasted ? argument : this.expand(argument, depth + 1);
      this.#spend(token, rest.length);
      const left = before === "##" && first && endsInWord(filled) ? filled.pop() : undefined;
      if (first) filled.push(left ? { ...left, text: left.text + first.text } : first);
      for (const each of rest) filled.push(each);
    });
    return filled;
  }

  #spend(place: Place, tokens: number): void {
    this.#tokensLeft -= tokens;
    if (this.#tokensLeft < 0) fail(place, `the macros expand to more than ${withCommas(MAX_EXPANDED_TOKENS)} tokens.`);
  }
}

function endsInWord(tokens: Token[]): boolean {
  return isName(tokens.at(-1)) || /^\d/.test(tokens.at(-1)?.text ?? "");
}

/** Takes a bracketed list off the tokens that wait, the next of which is last. One that is not closed takes them all. */
function takeArguments(waiting: Token[]): Token[][] | undefined {
  if (waiting.at(-1)?.text !== "(") return undefined;
  const taken: Token[] = [];
  let depth = 0;
  for (let token = waiting.pop(); token; token = depth > 0 ? waiting.pop() : undefined) {
    depth += Number(token.text === "(") - Number(token.text === ")");
    taken.push(token);
  }
  return splitAtCommas(taken.slice(1, depth === 0 ? -1 : undefined));
}

function argumentsByName(parameters: string[], args: Token[][], place: Token): Map<string, Token[]> {
  return new Map(
    parameters.map((name, index) => {
      if (!name.endsWith("...")) return [name, args[index] ?? []];
      const rest = args.slice(index).flatMap((each) => [{ ...place, text: "," }, ...each]);
      return [name.slice(0, -3).trim() || "__VA_ARGS__", rest.slice(1)];
    }),
  );
}
