import { wordSet } from "../collections";
import { type Analysis, cached } from "../file";
import { type FunctionNode, isFunction, type Node } from "../syntax/ast";
import { mayHaveDocTypes } from "../syntax/signs-in-text";
import type { Slot } from "./slots";

const DOCUMENTED_HOLDERS = wordSet(`
  VariableDeclarator VariableDeclaration ExportNamedDeclaration ExportDefaultDeclaration Property PropertyDefinition
  MethodDefinition AssignmentExpression ExpressionStatement
`);

const PARAMETER_TAG = /@(?:param|arg|argument)\s+\{([^{}]*)\}\s+\[?([\w$.]+)/g;
const TYPE_TAG = /@type\s+\{([^{}]*)\}/;
const RETURN_TAG = /@returns?\s+\{([^{}]*)\}/;

const docCommentOf = cached((file, declaration: Node): string => {
  for (let node: Node | undefined = declaration; node; node = node.parent) {
    const comment = file.sourceCode.getCommentsBefore(node).at(-1);
    if (comment?.type === "Block" && comment.value.startsWith("*")) return comment.value;
    const isLaterDeclarator = node.type === "VariableDeclarator" && node.parent.declarations[0] !== node;
    if (isLaterDeclarator || !DOCUMENTED_HOLDERS.has(node.parent?.type ?? "")) break;
  }
  return "";
});

/** The text of the type that a `@param` or `@type` tag gives a variable or field. */
export function documentedTypeOf(file: Analysis, slot: Slot): string | undefined {
  if (!mayHaveDocTypes(file)) return undefined;
  const first = slot.writes[0];
  const fn = first?.parameter?.fn;
  const tag = fn && [...docCommentOf(file, fn).matchAll(PARAMETER_TAG)].find(([, , name]) => name === slot.name);
  if (tag) return tag[1];
  const declaration = slot.declaration ?? first?.site;
  if (!declaration || (first?.value && isFunction(first.value))) return undefined;
  return TYPE_TAG.exec(docCommentOf(file, declaration))?.[1];
}

export function hasLayoutTag(file: Analysis, fn: Node): boolean {
  return docCommentOf(file, fn).includes("@layout");
}

export function documentedReturnOf(file: Analysis, fn: FunctionNode): string | undefined {
  return mayHaveDocTypes(file) ? RETURN_TAG.exec(docCommentOf(file, fn))?.[1] : undefined;
}
