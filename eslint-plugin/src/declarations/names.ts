import { groupBy } from "../analysis/collections";
import { wordsOf } from "../analysis/words";
import type { Leaf } from "./leaves";

/** One end often has the unit in the name, and the other has not. */
const UNIT =
  / (?:raw|value|val|[mun]?s|secs?|seconds|m?v|volts|ma|[cfk]|celsius|[hk]?pa|pct|percent|deg|degrees|[mck]?m|k?hz|dbm?|x ?10+)$/;

/** `data.pos[2].battery_mV` gives "batterymv", "pos" and "data". */
function segmentsOf(name: string, keepsUnit: boolean): string[] {
  const segments = name
    .replace(/\[[^\]]*\]/g, "")
    .split(".")
    .reverse()
    .map(wordsOf);
  return segments.map((words) =>
    (keepsUnit ? words : words.replace(/ m v$/, " mv").replace(UNIT, "")).replaceAll(" ", ""),
  );
}

/** Finds the members that a field is named for, whatever the case and the underscores. */
export function namesakesAmong(leaves: readonly Leaf[]): (name: string | null) => Leaf[] {
  const indexes = [true, false].map((keepsUnit) => {
    const entries = leaves.map((leaf) => ({ leaf, segments: segmentsOf(leaf.name, keepsUnit) }));
    return { keepsUnit, byLast: groupBy(entries, ({ segments }) => segments[0]) };
  });
  const named = (name: string): Leaf[] => {
    for (const { keepsUnit, byLast } of indexes) {
      const [last = "", owner] = segmentsOf(name, keepsUnit);
      const all = byLast.get(last) ?? [];
      // `velocity.x` is not `position.x`, where both are declared.
      const alike = all.filter(({ segments }) => owner !== undefined && segments[1] === owner);
      if (all.length > 0) return (alike.length > 0 ? alike : all).map(({ leaf }) => leaf);
    }
    return [];
  };
  return (names) => (names ?? "").split(", ").filter(Boolean).flatMap(named);
}

export function saysUnused(name: string | null): boolean {
  return /\b(?:pad|padding|reserved|unused|rfu|spare|filler|ignored?)\b|^_+$/.test(
    name === null ? "" : wordsOf(name) || name,
  );
}

/** `toSigned`, `int16` or `bytesToFloat`. */
export function saysConversion(name: string): boolean {
  return /\b(?:(?:un)?sign(?:ed)?|twos|\w*complement|[su]?int ?\d+|[ius](?:8|16|32)|s?float ?\d*|half|ieee ?\d*)\b/.test(
    wordsOf(name),
  );
}
