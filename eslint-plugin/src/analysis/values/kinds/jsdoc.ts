import { type Analysis, cached } from "../../file";
import { documentedReturnOf, documentedTypeOf } from "../../program/doc-comments";
import type { Slot } from "../../program/slots";
import type { FunctionNode } from "../../syntax/ast";
import { storageOfForeignType } from "./annotations";
import { joinAll, proven, type Storage, storageNamed, UNKNOWN } from "./kinds";

/** What a `@param` or `@type` tag says about a variable or field. */
export const documentedStorage = cached((file, slot: Slot): Storage | undefined => {
  const type = documentedTypeOf(file, slot);
  return type === undefined ? undefined : storageOfText(type);
});

export function documentedReturn(file: Analysis, fn: FunctionNode): Storage | undefined {
  const type = documentedReturnOf(file, fn);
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
