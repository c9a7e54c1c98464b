import type { Analysis } from "../file";
import type { Node } from "../syntax/ast";

const WORD_CHARACTER = /[\p{ID_Continue}$]/u;

/** The innermost node of the token at an offset. A caret just after a word is on that word. */
export function nodeAt({ sourceCode }: Analysis, offset: number): Node | undefined {
  const isBlank = sourceCode.text.charAt(offset).trim() === "";
  if (isBlank && !WORD_CHARACTER.test(sourceCode.text.charAt(offset - 1))) return undefined;
  const at = isBlank ? offset - 1 : offset;
  const isInComment = sourceCode.getAllComments().some(({ range }) => range[0] <= at && at < range[1]);
  return isInComment ? undefined : (sourceCode.getNodeByRangeIndex(at) ?? undefined);
}

/** The variable, member or declaration that a name belongs to. */
export function mentionOf(leaf: Node | undefined): Node | undefined {
  if (leaf?.type === "ThisExpression") return leaf;
  if (leaf?.type !== "Identifier" && leaf?.type !== "PrivateIdentifier") return undefined;
  const { parent } = leaf;
  if (parent.type === "MemberExpression") return parent.property === leaf && !parent.computed ? parent : leaf;
  if (parent.type === "Property" && parent.shorthand) return parent.value;
  const isKey = (parent.type === "PropertyDefinition" || parent.type === "Property") && parent.key === leaf;
  return isKey && !parent.computed ? parent : leaf;
}
