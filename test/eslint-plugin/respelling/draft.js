/** No hint matches a name that ends in these. */
const LETTERS = "jkqxz";

/** A parsed program, and the edits to its nodes. An edit is a function, so that it can hold the edits within it. */
export class Draft {
  #edits = new Map();
  #children = new Map();
  #names = 0;
  /** Every node, each before its children. */
  nodes = [];

  constructor(sourceCode) {
    this.sourceCode = sourceCode;
    this.#list(sourceCode.ast);
  }

  #list(node) {
    const children = this.sourceCode.visitorKeys[node.type].flatMap((key) => node[key] ?? []).filter(Boolean);
    children.sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
    this.nodes.push(node);
    this.#children.set(node, children);
    for (const child of children) this.#list(child);
  }

  childrenOf(node) {
    return this.#children.get(node);
  }

  replace(node, edit) {
    this.#edits.set(node, edit);
  }

  newName() {
    return `tmp${[...(this.#names++).toString(LETTERS.length)].map((digit) => LETTERS[digit]).join("")}`;
  }

  text(node) {
    return this.#edits.get(node)?.() ?? this.inner(node);
  }

  /** The node as it was, with the edits to its children. */
  inner(node, [start, end] = node.range) {
    const { text } = this.sourceCode;
    let [result, at] = ["", start];
    for (const child of this.childrenOf(node)) {
      // The key and the value of `{ a }` are the same text.
      if (child.range[0] < at || child.range[1] > end) continue;
      // What replaces the `[a]` of `return[a]` must not run into the keyword.
      const gap = /\w/.test(text.charAt(child.range[0] - 1)) && /\W/.test(text[child.range[0]]) ? " " : "";
      const own = this.text(child);
      result += text.slice(at, child.range[0]) + (/^\w/.test(own) ? gap : "") + own;
      at = child.range[1];
    }
    return result + text.slice(at, end);
  }

  /** Text that can stand beside any operator. */
  operand(node) {
    return /^(Identifier|Literal|(Member|Call)Expression)$/.test(node.type) ? this.text(node) : `(${this.text(node)})`;
  }

  /** The program that some edits make, or undefined if they change nothing. `edit` may give text to put at its end. */
  respell(edit) {
    const { ast, text } = this.sourceCode;
    this.#edits.clear();
    this.#names = 0;
    const ending = edit(this) ?? "";
    const result = this.inner(ast, [0, text.length]) + ending;
    return result === text ? undefined : result;
  }
}
