import type { SyntaxNode } from "@lezer/common";
import { childrenOf, parse, type Tree } from "./parser";
import { mayChangeLayout, type Statement } from "./statements";
import { type Branch, fail, type Token } from "./tokens";
import { type Attribute, type DeclaringWord, declaringWordsOf } from "./words";

/** A type as it is named or defined, before any `*` or `[]`. */
export interface Specifier {
  keyword: "struct" | "union" | "enum" | undefined;
  /** The name of the type, or its tag. */
  name: Token | undefined;
  token: Token;
  branch: Branch | undefined;
  /** Those of the type that it defines. */
  attributes: Attribute[];
  body?: { closing: Token; members: Declaration[]; enumerators: Token[] };
  /** The `uint8_t` of `enum mode : uint8_t`. */
  underlying?: Token | undefined;
}

export interface Declarator {
  /** Its text is empty for a bit field with no name. */
  name: Token;
  /** What makes its type of the specifier's, in that order. An array is given by the tokens of its length. */
  steps: ("pointer" | "function" | Token[])[];
  width?: Token[] | undefined;
  attributes: Attribute[];
}

export interface Declaration {
  isTypedef: boolean;
  specifier: Specifier;
  declarators: Declarator[];
  /** Those that stand before the declarators, and apply to each. */
  attributes: Attribute[];
}

export function parseStatement({ tokens, branch }: Statement): Declaration {
  const words = declaringWordsOf(tokens, branch);
  const tree = parse(words, (index) => complain(words, index));
  const declaration = new Reader(tree, branch).declaration(
    tree.top.firstChild?.type.is("Type") ? tree.top : tree.top.firstChild,
  );
  requireNoMacroAsName(declaration);
  return declaration;
}

/** Two names in a row mean that one is a macro, and it is most likely the one in capitals. */
function complain(words: readonly DeclaringWord[], index: number): never {
  const near = words.slice(Math.max(0, index - 2), index + 2).map(({ token }) => token);
  const macro = near.find(looksLikeMacro);
  if (macro) failOnMacro(macro);
  const { token } = words[index] as DeclaringWord;
  fail(token, `the declaration cannot be read at \`${near.map(({ text }) => text).join(" ")}\`.`);
}

function looksLikeMacro(token: Token): boolean {
  return mayChangeLayout(token) || /^(?:__\w+|[A-Z][A-Z\d_]+)$/.test(token.text);
}

function failOnMacro(token: Token): never {
  fail(token, `\`${token.text}\` looks like a macro, and no header that was read defines it.`);
}

/** `struct frame { ... } PACKED;` is a valid declaration of a variable. */
function requireNoMacroAsName({ isTypedef, specifier, declarators: [first] }: Declaration): void {
  if (isTypedef || !specifier.body || !first) return;
  if (looksLikeMacro(first.name)) failOnMacro(first.name);
}

class Reader {
  constructor(
    readonly tree: Tree<DeclaringWord>,
    readonly branch: Branch | undefined,
  ) {}

  declaration(node: SyntaxNode | null): Declaration {
    const children = node ? childrenOf(node) : [];
    const type = children.find((child) => child.type.is("Type"));
    if (!node || !type || !/^(?:Program|Declaration|TypeDefinition|FieldDeclaration)$/.test(node.name)) {
      const { token } = this.tree.firstOf(node ?? this.tree.top);
      const macro = this.tree
        .wordsOf(node ?? this.tree.top)
        .slice(0, 3)
        .find((word) => looksLikeMacro(word.token));
      if (macro) failOnMacro(macro.token);
      fail(token, `the declaration that starts with \`${token.text}\` cannot be read as C.`);
    }
    const specifier = this.#specifier(type);
    const declarators = children.filter(({ name, from }) => from >= type.to && /(?:Declarator|Identifier)$/.test(name));
    const [first, last] = [this.tree.firstOf(type), this.tree.wordsOf(type).at(-1)];
    return {
      isTypedef: node.name === "TypeDefinition",
      specifier,
      declarators: declarators.map((each) => this.#declarator(each)),
      attributes: [...first.leading, ...(specifier.body ? [] : (last?.trailing ?? []))],
    };
  }

  #specifier(node: SyntaxNode): Specifier {
    const { tree, branch } = this;
    const { token, trailing } = tree.firstOf(node);
    const keyword = (["struct", "union", "enum"] as const).find((each) => each === token.text);
    if (!keyword) return { keyword, name: token, token, branch, attributes: [] };
    const tokenOf = (child: SyntaxNode | null) => (child ? tree.firstOf(child).token : undefined);
    const name = tokenOf(node.getChild("TypeIdentifier"));
    const list = node.getChild("FieldDeclarationList") ?? node.getChild("EnumeratorList");
    if (!list?.lastChild) return { keyword, name, token, branch, attributes: [] };
    const closing = tree.firstOf(list.lastChild);
    const members = keyword === "enum" ? [] : childrenOf(list).slice(1, -1);
    return {
      ...{ keyword, name, token, branch },
      attributes: [...trailing, ...closing.trailing],
      underlying: tokenOf(node.getChild("PrimitiveType")),
      body: {
        closing: closing.token,
        members: members.map((member) => this.declaration(member)),
        enumerators: tree.firstOf(list).inner ?? [],
      },
    };
  }

  #declarator(whole: SyntaxNode): Declarator {
    const words = this.tree.wordsOf(whole);
    const steps: Declarator["steps"] = [];
    let [node, width]: [SyntaxNode, Token[] | undefined] = [whole, undefined];
    for (let inner = innerOf(node); inner; node = inner, inner = innerOf(node)) {
      const bracket = node.name === "ArrayDeclarator" ? this.tree.wordsOf(node).at(-2) : undefined;
      if (bracket?.isBitField) width = bracket.inner;
      else if (bracket) steps.push(bracket.inner ?? []);
      else if (node.name === "PointerDeclarator") steps.push("pointer");
      else if (node.name === "FunctionDeclarator") steps.push("function");
    }
    return {
      name: this.tree.firstOf(node).token,
      steps,
      width,
      attributes: words.flatMap(({ leading, trailing }) => [...leading, ...trailing]),
    };
  }
}

function innerOf(node: SyntaxNode): SyntaxNode | undefined {
  return childrenOf(node).find(({ name }) => /(?:Declarator|Identifier)$/.test(name));
}
