import { evaluate, type Names } from "./expressions";
import type { Macros } from "./macros";
import { DeclarationError } from "./model";
import { type Branch, fail, type Line, type Token, tokensOf } from "./tokens";

/** Stands for a part of a condition whose value is not known. No macro can have this name. */
const UNKNOWN = "$";

/** Whether the condition of an `#if` holds. Undefined where it rests on a macro that the headers say nothing of. */
export function outcomeOf(condition: Line, macros: Macros, branch: Branch | undefined): boolean | undefined {
  const text = condition.text.replace(
    /\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g,
    (_, inner?: string, bare?: string) => {
      const isDefined = macros.isDefined(inner ?? bare ?? "", branch);
      return isDefined === undefined ? UNKNOWN : ` ${Number(isDefined)} `;
    },
  );
  const names: Names = {
    intBits: 64,
    longBits: 64,
    valueOf: (name: Token) => (macros.isDefined(name.text, branch) === false ? 0n : fail(name, "unknown")),
  };
  const isDoubtful = ({ text: name }: Token) => macros.mentions(name) && macros.isDefined(name, branch) === undefined;
  const tokens = tokensOf({ ...condition, text }, branch);
  const expanded = macros.expand(tokens.map((token) => (isDoubtful(token) ? { ...token, text: UNKNOWN } : token)));
  if (expanded.some((token) => token.text === "")) return undefined;
  try {
    return evaluate(expanded, condition, names) !== 0n;
  } catch (error) {
    if (error instanceof DeclarationError) return undefined;
    throw error;
  }
}

/** The macro of an include guard or of a default, where the line at an index opens one. */
export function guardAt(lines: readonly Line[], index: number): string | undefined {
  const name = /^\s*#\s*(?:ifndef\s+|if\s*!\s*defined\b[\s(]*)(\w+)[\s)]*$/.exec(lines[index]?.text ?? "")?.[1];
  const definesIt = ({ text }: Line) => /^\s*#\s*define\s+(\w+)/.exec(text)?.[1] === name;
  return name && lines.slice(index + 1, index === 0 ? undefined : index + 2).some(definesIt) ? name : undefined;
}
