// What a field sees of the records around it, and how a length that was left out reaches them.
import { describe } from "../describe.js";
import { checkLater, type Draft, type OmittedLength } from "./draft.js";

/** The earlier fields of the records around a value. Of two with one name, it holds the nearer. */
export type Siblings = Readonly<Record<string, unknown>>;

export const NO_SIBLINGS: Siblings = {};

/** What a field takes from the records around it. */
export interface Needs {
  /** Set where it cannot do without a record. It lists the lengths that it takes by name. */
  readonly sizedBy?: readonly string[];
  /** The tags that it takes by name. */
  readonly selectedBy?: readonly string[];
  /** Set where it may look at any of the fields, as a function of the user's does. */
  readonly seesAll?: boolean;
}

function namesInAny(lists: readonly (readonly string[] | undefined)[]): string[] | undefined {
  const given = lists.filter((list) => list !== undefined);
  return given.length > 0 ? [...new Set(([] as string[]).concat(...given))] : undefined;
}

export function needsOfAll(parts: readonly Needs[]): Needs {
  return {
    sizedBy: namesInAny(parts.map(({ sizedBy }) => sizedBy)),
    selectedBy: namesInAny(parts.map(({ selectedBy }) => selectedBy)),
    seesAll: parts.some(({ seesAll }) => seesAll),
  };
}

export function looksOutward({ sizedBy, seesAll }: Needs): boolean {
  return sizedBy !== undefined || seesAll === true;
}

export function checkStandsAlone({ sizedBy, selectedBy = [] }: Needs): void {
  if (!sizedBy) return;
  const name = sizedBy[0] ?? selectedBy[0];
  const what = sizedBy.length === 0 && name !== undefined ? "tag" : "length";
  const source = name === undefined ? "earlier fields" : `the field ${describe(name)}`;
  throw new TypeError(`This takes its ${what} from ${source}, so it works only inside a struct`);
}

export function valueAt(siblings: Siblings, keys: readonly string[]): unknown {
  return keys.reduce<unknown>((part, key) => (part as Siblings | null | undefined)?.[key], siblings);
}

/** A name is first tried whole, and then as a path such as "header.length". */
export function lookUp(name: string): (siblings: Siblings) => unknown {
  const keys = name.split(".");
  return (siblings) => siblings[name] ?? valueAt(siblings, keys);
}

/** The user's objects are never changed. */
function withValueAt(whole: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const record = whole as Siblings | undefined;
  return { ...record, [key]: withValueAt(record?.[key], rest, value) };
}

function showIn(scope: Record<string, unknown>, { keys, value }: OmittedLength): void {
  const [key = "", ...rest] = keys;
  if (valueAt(scope, keys) === undefined) scope[key] = withValueAt(scope[key], rest, value);
}

export function settleLength({ scopes }: Draft, omitted: OmittedLength, length: number): void {
  omitted.value = omitted.isBigInt ? BigInt(length) : length;
  for (const scope of scopes.slice(omitted.level)) showIn(scope, omitted);
}

/** Those that `siblings` would hold if they were known, nearest first. */
export function unsettledLengths({ omitted }: Draft, siblings: Siblings): OmittedLength[] {
  return omitted.filter(({ value, keys }) => value === undefined && valueAt(siblings, keys) === undefined).reverse();
}

/** Runs `check` once all is written, with the fields as a read would see them here. */
export function checkWhenWritten(
  draft: Draft,
  start: number,
  siblings: Siblings,
  check: (siblings: Siblings, rest: Uint8Array) => void,
): void {
  const unsettled = unsettledLengths(draft, siblings);
  const seen = { ...siblings };
  checkLater(draft, start, (rest) => {
    for (const omitted of unsettled) showIn(seen, omitted);
    check(seen, rest);
  });
}

/** Runs `check` now, unless it could look at a length that is not known yet. */
export function checkWhenKnown(draft: Draft, siblings: Siblings, check: (siblings: Siblings) => void): void {
  if (draft.omitted.length > 0 && unsettledLengths(draft, siblings).length > 0) {
    checkWhenWritten(draft, draft.length, siblings, check);
  } else {
    check(siblings);
  }
}
