import { type Analysis, cached } from "../../file";
import { type FunctionNode, isFunction, type Node } from "../../syntax/ast";
import { mayHaveDocTypes } from "../../syntax/signs-in-text";
import type { Slot } from "../../program/slots";
import { storageOfForeignType } from "./annotations";
import { joinAll, proven, type Storage, storageNamed, UNKNOWN } from "./kinds";

const DOCUMENTED_HOLDERS =
  /^(VariableDeclarat|Export|Property|MethodDefinition|AssignmentExpression|ExpressionStatement)/;

const docCommentOf = cached((file, declaration: Node): string => {
  for (let node: Node | undefined = declaration; node; node = node.parent) {
    const comment = file.sourceCode.getCommentsBefore(node).at(-1);
    if (comment?.type === "Block" && comment.value.startsWith("*")) return comment.value;
    const isLaterDeclarator = node.type === "VariableDeclarator" && node.parent.declarations[0] !== node;
    if (isLaterDeclarator || !DOCUMENTED_HOLDERS.test(node.parent?.type ?? "")) break;
  }
  return "";
});

/** What a `@param` or `@type` tag says about a variable or field. */
export const documentedStorage = cached((file, slot: Slot): Storage | undefined => {
  if (!mayHaveDocTypes(file)) return undefined;
  const first = slot.writes[0];
  const fn = first?.parameter?.fn;
  if (fn) {
    const tags = docCommentOf(file, fn).matchAll(/@(?:param|arg|argument)\s+\{([^{}]*)\}\s+\[?([\w$.]+)/g);
    const type = [...tags].find((tag) => tag[2] === slot.name)?.[1];
    if (type !== undefined) return storageOfText(type);
  }
  const declaration = slot.declaration ?? first?.site;
  if (!declaration || (first?.value && isFunction(first.value))) return undefined;
  return taggedStorage(docCommentOf(file, declaration), /@type\s+\{([^{}]*)\}/);
});

export function documentedReturn(file: Analysis, fn: FunctionNode): Storage | undefined {
  return mayHaveDocTypes(file) ? taggedStorage(docCommentOf(file, fn), /@returns?\s+\{([^{}]*)\}/) : undefined;
}

function taggedStorage(comment: string, tag: RegExp): Storage | undefined {
  const type = tag.exec(comment)?.[1];
  return type === undefined ? undefined : storageOfText(type);
}

function storageOfText(text: string): Storage {
  const awaited = /^\s*Promise\.?<(.*)>\s*$/.exec(text)?.[1] ?? text;
  if (/\)\s*\[\]\s*$/.test(awaited)) return proven("array");
  const options = awaited.replace(/\.?<.*>/g, "").split("|");
  return joinAll(options.map((option) => storageOfName(option.replace(/[\s()!?=]/g, ""))));
}

function storageOfName(name: string): Storage {
  if (name.endsWith("[]")) return proven("array");
  if (/^["']/.test(name)) return proven("string");
  if (/^(object|Object|)$/.test(name)) return UNKNOWN;
  const primitive = /^(Number|String|BigInt|Boolean)$/.test(name) ? name.toLowerCase() : undefined;
  return storageNamed(primitive ?? name.replace("UInt", "Uint")) ?? storageOfForeignType(name);
}
