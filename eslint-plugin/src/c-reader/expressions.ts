import type { SyntaxNode } from "@lezer/common";
import { DeclarationError, type DeclaredType, type Place } from "./model";
import { childrenOf, parse, type Tree, type Word } from "./parser";
import { closingOf, fail, isName, type Token } from "./tokens";

const MAX_TOKENS = 1000;

/** What the names in a constant expression mean. */
export interface Names {
  /** The widths of `int` and `long`. */
  intBits: number;
  longBits: number;
  /** Throws where it has none. */
  valueOf(name: Token): bigint;
  /** Undefined where the tokens spell no type. */
  typeOf?(tokens: Token[]): DeclaredType | undefined;
}

interface Integer {
  value: bigint;
  bits: number;
  isUnsigned: boolean;
}

interface Part extends Word {
  /** For an operand. It is asked only if its value matters. */
  value?: () => Integer;
  cast?: DeclaredType;
}

const ARITHMETIC: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

const COMPARISONS: Record<string, (a: bigint, b: bigint) => boolean> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, "\\": 92, "'": 39, '"': 34 };

/** The value of an integer constant expression, with C's conversions. */
export function evaluate(tokens: readonly Token[], place: Place, names: Names): bigint {
  const text = () => tokens.map((token) => token.text).join(" ");
  if (tokens.length > MAX_TOKENS) fail(place, "this expression is too long to work out.");
  const refuse = (): never => fail(place, `\`${text()}\` is not a whole number that can be worked out.`);
  const tree = parse([...partsOf(tokens, names), { token: { ...place, text: ";" }, standIn: ";" }], refuse);
  return new Evaluation(tree, names, refuse).of(tree.top.firstChild?.firstChild).value;
}

/** Each operand stands as a number and each cast as a prefix, which leaves the grammar nothing to take for a type. */
function partsOf(tokens: readonly Token[], names: Names): Part[] {
  const parts: Part[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const opening = isName(token) ? index + 1 : index;
    const end = tokens[opening]?.text === "(" ? closingOf(tokens, opening) : index;
    const inner = tokens.slice(opening + 1, end);
    const cast = token.text === "(" ? names.typeOf?.(inner) : undefined;
    if (cast) parts.push({ token, standIn: "~", cast });
    else if (isName(token)) parts.push({ token, standIn: "0", value: () => named(token, inner, names) });
    else if (/^[\d']/.test(token.text)) parts.push({ token, standIn: "0", value: () => literal(token, names) });
    else parts.push({ token, standIn: token.text });
    if (cast ?? isName(token)) index = end;
  }
  return parts;
}

function named(name: Token, args: Token[], names: Names): Integer {
  if (!/^(?:sizeof|_Alignof|alignof|__alignof(?:__)?)$/.test(name.text)) {
    const value = names.valueOf(name);
    return { value, bits: BigInt.asIntN(names.intBits, value) === value ? names.intBits : 64, isUnsigned: false };
  }
  const type = names.typeOf?.(args) ?? fail(name, `\`${name.text}\` is only followed for a type that is declared.`);
  return { value: BigInt(name.text === "sizeof" ? type.size : type.alignment), bits: names.longBits, isUnsigned: true };
}

function literal(token: Token, { intBits, longBits }: Names): Integer {
  const [, digits, suffix = ""] =
    /^(0x[\da-f]{1,32}|0b[01]{1,64}|0[0-7]{0,32}|[1-9]\d{0,20})([ul]*)$/.exec(token.text.toLowerCase()) ?? [];
  if (digits === undefined) return { value: BigInt(characterOf(token)), bits: intBits, isUnsigned: false };
  const value = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  const widths = [intBits, longBits, 64].slice(suffix.split("l").length - 1);
  const signs = suffix.includes("u") ? [true] : digits.startsWith("0") ? [false, true] : [false];
  const types = widths.flatMap((bits) => signs.map((isUnsigned) => ({ value, bits, isUnsigned })));
  return types.find((type) => wrapped(value, type).value === value) ?? { value, bits: 64, isUnsigned: true };
}

function characterOf(token: Token): number {
  const [, plain, hex, octal, escape = ""] =
    /^'(?:([^\\])|\\x([\dA-Fa-f]{1,2})|\\([0-7]{1,3})|\\(.))'$/.exec(token.text) ?? [];
  const code = plain?.charCodeAt(0) ?? (hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : ESCAPES[escape]);
  return code ?? fail(token, `\`${token.text}\` is not a whole number.`);
}

function wrapped(value: bigint, { bits, isUnsigned }: Omit<Integer, "value">): Integer {
  return { value: isUnsigned ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value), bits, isUnsigned };
}

class Evaluation {
  constructor(
    readonly tree: Tree<Part>,
    readonly names: Names,
    readonly refuse: () => never,
  ) {}

  of(node: SyntaxNode | null | undefined): Integer {
    const children = node ? childrenOf(node) : [];
    const [first, second, third] = children.filter(({ name }) => name === "Number" || name.endsWith("Expression"));
    const operator = children.find(({ name }) => name.endsWith("Op"));
    switch (node?.name) {
      case "Number":
        return this.tree.firstOf(node).value?.() ?? this.refuse();
      case "ParenthesizedExpression":
        return this.of(first);
      case "ConditionalExpression":
        return this.of(this.of(first).value ? second : third);
      case "UnaryExpression":
        return this.#unary(this.tree.firstOf(node), this.of(first));
      case "BinaryExpression": {
        const text = operator ? this.tree.firstOf(operator).standIn : "";
        if (text === "&&" || text === "||") return this.#truth(this.#logical(text === "||", first, second));
        return this.#binary(text, this.of(first), this.of(second));
      }
      default:
        return this.refuse();
    }
  }

  #truth(holds: boolean): Integer {
    return { value: BigInt(holds), bits: this.names.intBits, isUnsigned: false };
  }

  #unary({ standIn, cast }: Part, operand: Integer): Integer {
    const { value } = operand;
    if (!cast && standIn === "!") return this.#truth(!value);
    if (!cast) return wrapped(standIn === "~" ? ~value : standIn === "-" ? -value : value, operand);
    if (cast.form !== "number" || cast.kind === "float") return this.refuse();
    const result = wrapped(value, { bits: 8 * cast.size, isUnsigned: cast.kind === "uint" });
    return result.bits < this.names.intBits ? wrapped(result.value, this.#truth(false)) : result;
  }

  /** Either side may settle it, though the other is not known. */
  #logical(settling: boolean, left: SyntaxNode | undefined, right: SyntaxNode | undefined): boolean {
    const isSettling = (side: SyntaxNode | undefined) => Boolean(this.of(side).value) === settling;
    try {
      if (isSettling(left)) return settling;
    } catch (error) {
      if (error instanceof DeclarationError && isSettling(right)) return settling;
      throw error;
    }
    return isSettling(right) === settling;
  }

  #binary(operator: string, left: Integer, right: Integer): Integer {
    if (operator === "<<" || operator === ">>") {
      if (right.value < 0n || right.value >= left.bits) return this.refuse();
      return wrapped(operator === "<<" ? left.value << right.value : left.value >> right.value, left);
    }
    const bits = Math.max(left.bits, right.bits);
    const type = { bits, isUnsigned: [left, right].some((side) => side.isUnsigned && side.bits === bits) };
    const [a, b] = [wrapped(left.value, type).value, wrapped(right.value, type).value];
    const [compare, calculate] = [COMPARISONS[operator], ARITHMETIC[operator]];
    if (compare) return this.#truth(compare(a, b));
    return !calculate || (b === 0n && "/%".includes(operator)) ? this.refuse() : wrapped(calculate(a, b), type);
  }
}
