import { type Analysis, cached } from "../../file";
import type { FunctionNode, Node } from "../../syntax/ast";
import { mayHaveDocTypes } from "../../syntax/signs-in-text";
import { documentedReturnOf, documentedTypeOf } from "../doc-comments";
import { slotOf } from "../fields";
import type { Slot } from "../slots";
import { storageOfForeignType } from "./annotations";
import { joinAll, proven, type Storage, storageNamed, UNKNOWN } from "./storage";

/** What a `@param` or `@type` tag says about a variable or field. */
export function documentedStorage(file: Analysis, node: Node): Storage | undefined {
  const slot = mayHaveDocTypes(file) ? slotOf(file, node) : undefined;
  // A tag on a parameter describes what is passed, not what is assigned to it later.
  const isReassigned = slot?.kind === "parameter" && slot.writes.length > 1 && node !== slot.declaration;
  return slot && !isReassigned ? storageInTag(file, slot) : undefined;
}

export const storageInTag = cached((file, slot: Slot): Storage | undefined => {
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
