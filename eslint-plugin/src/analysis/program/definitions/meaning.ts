import type { Node } from "../../syntax/ast";
import type { Slot } from "../slots";

/** One way to get from a value to another: take a member, call it, make an instance of it, or take an item of it. */
export type Step = `.${string}` | "call" | "new" | "item";

/** How a file asks for a module. A package may answer `require` and `import` with different files. */
export interface Request {
  specifier: string;
  /** Left out for a declaration. */
  by?: "require" | "import()";
}

/** The way to something in another file. It is only a description: nothing is read until a question is asked of it. */
export interface Imported extends Request {
  /** From the module as a whole. */
  steps: readonly Step[];
}

/** What a function, or the signature of one, gives back. */
export interface Result {
  resultOf: Node;
}

/** What an expression names: a variable or field, a call's result, a type, a value as written, or an import. */
export type Meaning = Node | Slot | Result | Imported;

/**
 * What has members or can be called: a function, class, object literal, enum, namespace, interface or other type, the
 * program for its exports, and the body of a class or constructor for its instances.
 */
export type Definition = Node | Imported;

/** Null, undefined, or a definition that is still being worked out: it gives way to whatever it meets. */
export const NO_OBJECT: Imported = { specifier: "", steps: [] };

/** Without a bound, two files that define names by each other's members would make the way longer for ever. */
const MAX_STEPS = 12;

export function isNode(meaning: Meaning | undefined): meaning is Node {
  return meaning !== undefined && "type" in meaning;
}

export function isSlot(meaning: Meaning | undefined): meaning is Slot {
  return meaning !== undefined && "writes" in meaning;
}

export function isResult(meaning: Meaning | undefined): meaning is Result {
  return meaning !== undefined && "resultOf" in meaning;
}

export function isImported(meaning: Meaning | undefined): meaning is Imported {
  return meaning !== undefined && meaning !== NO_OBJECT && "steps" in meaning;
}

export function further({ specifier, by, steps }: Imported, more: readonly Step[]): Imported | undefined {
  return steps.length + more.length > MAX_STEPS ? undefined : { specifier, by, steps: steps.concat(more) };
}

function isSame(a: Definition, b: Definition): boolean {
  if (!isImported(a) || !isImported(b)) return a === b;
  return a.specifier === b.specifier && a.by === b.by && a.steps.join() === b.steps.join();
}

/** The one definition that all the items have. */
export function agreed<Item>(
  items: readonly Item[],
  definitionOf: (item: Item) => Definition | undefined,
): Definition | undefined {
  let common: Definition = NO_OBJECT;
  for (const item of items) {
    const definition = definitionOf(item);
    if (!definition) return undefined;
    if (common === NO_OBJECT) common = definition;
    else if (definition !== NO_OBJECT && !isSame(common, definition)) return undefined;
  }
  return common;
}
