// The known failures: a file for each rule, and a line for each fixture, kind of respelling and change of verdict.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const fileOf = (rule) => new URL(`known/${rule}.txt`, import.meta.url);

export function linesOf({ fixture, kind, changes }) {
  return changes.map((change) => `${fixture.id} ${kind} ${change}`);
}

export function readKnown(rule) {
  return existsSync(fileOf(rule)) ? readFileSync(fileOf(rule), "utf8").split(/\r?\n/).filter(Boolean) : [];
}

export function writeKnown(rule, lines) {
  if (lines.length === 0) rmSync(fileOf(rule), { force: true });
  else writeFileSync(fileOf(rule), `${lines.toSorted().join("\n")}\n`);
}
