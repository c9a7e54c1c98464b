import path from "node:path";
import type { Target } from "./abis";
import { guardAt, outcomeOf } from "./conditions";
import { Macros } from "./macros";
import type { Place } from "./model";
import { PackingStack } from "./pragmas";
import { predefinedFor } from "./predefined";
import { type Branch, closingOf, depthChangeOf, fail, type Line, linesOf, type Token, tokensOf } from "./tokens";

const MAX_LINES = 500_000;
const MAX_TOKENS = 500_000;
const MAX_CONDITIONS = 20_000;
const MAX_INCLUDES = 10_000;
const MAX_NESTING = 100;

/** Gives undefined where there is no such file, and throws a `DeclarationError` for one that cannot be read. */
export type ReadFile = (file: string) => string | undefined;

/** An `#if` that has not ended yet. */
interface Conditional extends Place {
  outer: Branch | undefined;
  /** Set while the present arm is read. */
  isLive: boolean;
  /** Set once no later arm can be. */
  isOver: boolean;
  /** The last arm that may or may not be taken. */
  doubt?: Branch;
  /** How many brackets were open before it. */
  depth: number;
}

/** Gives the tokens of a header. Both arms of an `#if` that cannot be settled are kept, each marked with its branch. */
export class Preprocessor {
  readonly tokens: Token[] = [];
  /** The quoted includes that were not found. They matter only if something is missing. */
  readonly missing = new Set<string>();
  readonly #macros = new Macros();
  readonly #packing = new PackingStack();
  readonly #lines = new Map<string, Line[] | undefined>();
  readonly #once = new Set<string>();
  readonly #files: string[] = [];
  readonly #left = { lines: MAX_LINES, tokens: MAX_TOKENS, conditions: MAX_CONDITIONS, includes: MAX_INCLUDES };
  #waiting: Token[] = [];
  #branch: Branch | undefined;
  #depth = 0;

  constructor(
    target: Target,
    readonly readFile: ReadFile,
  ) {
    const { definitions, absent } = predefinedFor(target);
    for (const name of absent) this.#macros.undefine(name);
    for (const definition of definitions) this.#macros.define(definition);
  }

  read(file: string, lines: readonly Line[]): void {
    const open: Conditional[] = [];
    this.#files.push(file);
    for (const [index, line] of lines.entries()) {
      this.#spend("lines", 1, line);
      const [, name, rest = ""] = /^\s*#\s*(\w*)([^]*)/.exec(line.text) ?? [];
      const isLive = open.at(-1)?.isLive ?? true;
      if (name === undefined) {
        if (isLive) this.#take(line);
        continue;
      }
      this.#flush();
      const guard = isLive ? guardAt(lines, index) : undefined;
      if (guard && !this.#macros.mentions(guard)) this.#macros.undefine(guard, this.#branch);
      if (/^(?:if|el|endif)/.test(name)) this.#branchOn(name, { ...line, text: rest }, open);
      else if (isLive) this.#obey(name, { ...line, text: rest });
    }
    this.#flush();
    this.#files.pop();
    const unclosed = open.at(-1);
    if (unclosed) fail(unclosed, "this `#if` has no `#endif`. Is the file cut short?");
  }

  #spend(what: "lines" | "tokens" | "conditions" | "includes", count: number, place: Place): void {
    if ((this.#left[what] -= count) < 0) fail(place, `the header and its includes have too many ${what} to read.`);
  }

  #take(line: Line): void {
    const tokens = tokensOf(line, this.#branch);
    this.#spend("tokens", tokens.length, line);
    for (const token of tokens) this.#waiting.push(token);
  }

  #flush(): void {
    const tokens = this.#macros.expand(this.#waiting);
    this.#waiting = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      if (token.text === "_Pragma") {
        const end = closingOf(tokens, index + 1);
        const doubt = this.tokens.at(-1)?.text === "" ? this.tokens.at(-1)?.branch : undefined;
        this.#pragma({ ...token, text: tokens[end - 1]?.text.slice(1, -1) ?? "" }, doubt ?? this.#branch);
        index = end;
        continue;
      }
      this.#depth = Math.max(0, this.#depth + depthChangeOf(token));
      if (this.#depth > MAX_NESTING) fail(token, `brackets are nested more than ${MAX_NESTING} deep.`);
      this.tokens.push(token.text === "}" ? { ...token, packing: this.#packing.current } : token);
    }
  }

  #branchOn(name: string, rest: Line, open: Conditional[]): void {
    if (name.startsWith("if")) {
      if (open.length >= MAX_NESTING) fail(rest, `\`#if\` is nested more than ${MAX_NESTING} deep.`);
      const isOver = open.at(-1)?.isLive === false;
      open.push({ file: rest.file, line: rest.line, outer: this.#branch, isLive: false, isOver, depth: this.#depth });
    }
    const conditional = open.at(-1) ?? fail(rest, `this \`#${name}\` has no \`#if\`.`);
    this.#branch = conditional.outer;
    if (name === "endif") {
      open.pop();
      return;
    }
    // Where each arm opens a bracket, only one of them can be kept.
    conditional.isOver ||= conditional.depth !== this.#depth;
    const outcome = conditional.isOver ? false : this.#outcomeOf(name, rest);
    conditional.isLive = outcome !== false;
    conditional.isOver ||= outcome === true;
    if (outcome === undefined) {
      const directive = `#${name} ${rest.text.trim().replace(/\s+/g, " ").slice(0, 80)}`;
      conditional.doubt = { file: rest.file, line: rest.line, directive, outer: conditional.outer };
    }
    if (conditional.isLive && conditional.doubt) this.#branch = { ...conditional.doubt };
  }

  #outcomeOf(name: string, rest: Line): boolean | undefined {
    if (name === "else") return true;
    if (!name.endsWith("def")) {
      this.#spend("conditions", 1, rest);
      return outcomeOf(rest, this.#macros, this.#branch);
    }
    const isDefined = this.#macros.isDefined(rest.text.trim(), this.#branch);
    return isDefined === undefined ? undefined : isDefined !== name.endsWith("ndef");
  }

  #obey(name: string, rest: Line): void {
    if (name === "define") this.#macros.define(rest.text, this.#branch);
    else if (name === "undef") this.#macros.undefine(rest.text.trim(), this.#branch);
    else if (name === "include") this.#include(rest);
    else if (name === "pragma") this.#pragma(rest, this.#branch);
  }

  #pragma(line: Line, branch: Branch | undefined): void {
    const [name, ...rest] = tokensOf(line, branch);
    if (name?.text === "once") this.#once.add(line.file);
    else if (name?.text === "pack") this.#packing.apply(this.#macros.expand(rest), branch);
    else if (name?.text === "scalar_storage_order") fail(line, "this pragma is not followed. The attribute is.");
  }

  #include(line: Line): void {
    const [, limit, pops] = /^\s*[<"](?:pshpack(\d)|(poppack))\.h/i.exec(line.text) ?? [];
    if (limit ?? pops) {
      this.#pragma({ ...line, text: limit ? `pack(push, ${limit})` : "pack(pop)" }, this.#branch);
      return;
    }
    const spelling = this.#macros.expand(tokensOf(line))[0]?.text ?? "";
    const name = /^"(.+)"$/.exec(spelling)?.[1]?.replaceAll("\\", "/");
    if (name === undefined) return;
    this.#spend("includes", 1, line);
    const folders = this.#files.toReversed().map((file) => path.dirname(file));
    const file = folders.map((folder) => path.resolve(folder, name)).find((each) => this.#linesIn(each));
    if (file === undefined) this.missing.add(name);
    if (file === undefined || this.#once.has(file)) return;
    // With a guard, a header may be opened once more from inside itself.
    if (this.#files.filter((each) => each === file).length > 1)
      fail(line, `${path.basename(file)} includes itself, and has no include guard.`);
    if (this.#files.length >= MAX_NESTING) fail(line, `includes are nested more than ${MAX_NESTING} deep.`);
    this.read(file, this.#linesIn(file) ?? []);
  }

  #linesIn(file: string): Line[] | undefined {
    if (!this.#lines.has(file)) {
      const text = this.readFile(file);
      this.#lines.set(file, text === undefined ? undefined : linesOf({ file, line: 1 }, text));
    }
    return this.#lines.get(file);
  }
}
