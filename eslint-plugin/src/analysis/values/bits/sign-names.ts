import type { Analysis } from "../../file";
import { GENERIC_READERS, spellsSigned, spellsUnsigned, spellsWide } from "../../knowledge/hints/signs";
import { type FunctionNode, nameOf, type Node, unwrap } from "../../syntax/ast";
import { givenName, ownerName } from "../../syntax/names";
import { spellingOf } from "../../syntax/text";

/** A longer test is not a choice between signed and unsigned. */
const MAX_TEST_LENGTH = 200;

export function declaresSignedAtAnyWidth(name: string | undefined): boolean {
  return spellsSigned(name) && !spellsUnsigned(name);
}

export function declaresSigned(name: string | undefined): boolean {
  return declaresSignedAtAnyWidth(name) && !spellsWide(name);
}

export function declaresUnsigned(name: string | undefined): boolean {
  return spellsUnsigned(name) && !spellsSigned(name);
}

/** A method such as `get` leaves it to its owner, `INT16_LE`, to name the type. */
export function codecNameOf(fn: FunctionNode): string | undefined {
  return GENERIC_READERS.has(givenName(fn) ?? "") ? ownerName(fn) : undefined;
}

/** The `u32` of `: u32`. */
export function typeNameIn(annotation: Node | undefined): string | undefined {
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  return type?.type === "TSTypeReference" ? nameOf(type.typeName) : undefined;
}

/** What a test such as `!signed` or `type === "uint32"` picks where it holds. */
export function signAskedBy(file: Analysis, wrapped: Node): "signed" | "unsigned" | undefined {
  const test = unwrap(wrapped);
  const text = spellingOf(file, test).slice(0, MAX_TEST_LENGTH);
  const isUnsigned = spellsUnsigned(text);
  if (!isUnsigned && !declaresSigned(text)) return undefined;
  const isNegated = "operator" in test && test.operator.startsWith("!");
  return isUnsigned === isNegated ? "signed" : "unsigned";
}
