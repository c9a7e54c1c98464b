import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { findAbove, pathWithin } from "../fixes/manifest";

export const SUPPRESSIONS_FILE = "eslint-suppressions.json";

/** How many errors each rule may have in one file. */
export type SuppressedCounts = Readonly<Record<string, number>>;

type Suppressions = Record<string, Record<string, { count?: unknown } | null> | null | undefined>;

/** The files that have been read, by path. */
export type SuppressionFiles = Map<string, Suppressions>;

export class SuppressionsError extends Error {}

function readSuppressions(path: string): Suppressions {
  try {
    const parsed = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")) as unknown;
    if (typeof parsed !== "object" || parsed === null) throw new Error("it does not hold an object");
    return parsed as Suppressions;
  } catch (error) {
    throw new SuppressionsError(`Could not read ${path}: ${(error as Error).message}.`, { cause: error });
  }
}

/** Goes by the nearest suppressions file, whose paths start from its own folder. */
export function suppressionsFor(file: string, read: SuppressionFiles = new Map()): SuppressedCounts {
  const path = findAbove(file, SUPPRESSIONS_FILE);
  if (path === undefined) return {};
  const suppressions = read.get(path) ?? readSuppressions(path);
  read.set(path, suppressions);
  const entries = Object.entries(suppressions[pathWithin(dirname(path), file)] ?? {});
  return Object.fromEntries(entries.map(([rule, entry]) => [rule, typeof entry?.count === "number" ? entry.count : 0]));
}

/** As in ESLint, a rule that is listed for a file is never fixed there, whatever its count. */
export function isListed(rule: string, counts: SuppressedCounts): boolean {
  return Object.hasOwn(counts, rule);
}

/** As in ESLint, a rule with more errors than its count has all of them reported, since the new one cannot be told. */
export function suppressedRules(
  messages: readonly { ruleId: string | null; severity: number }[],
  counts: SuppressedCounts,
): Set<string> {
  const errorsOf = (rule: string): number =>
    messages.filter(({ ruleId, severity }) => ruleId === rule && severity === 2).length;
  const isWithinCount = ([rule, count]: [string, number]): boolean => errorsOf(rule) > 0 && errorsOf(rule) <= count;
  return new Set(
    Object.entries(counts)
      .filter(isWithinCount)
      .map(([rule]) => rule),
  );
}
