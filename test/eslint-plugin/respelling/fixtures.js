import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { CASES } from "../../support/cases.js";
import { correctPrograms } from "../../support/correct.js";
import { toCommonJs } from "../../support/execute.js";

const RULE_TESTS = new URL("../rules/", import.meta.url);

/** Stands for every function of vitest, so that a test file can be loaded without declaring its tests. */
const ignore = new Proxy(() => {}, { get: () => ignore, apply: () => ignore });

/** Loads a test file for its tables alone, and gives the value of an expression in it. */
function load(name, testRule, expression = "undefined") {
  const code = toCommonJs(readFileSync(new URL(name, RULE_TESTS), "utf8"));
  const imports = { testRule, describe: ignore, it: ignore, test: ignore, expect: ignore };
  return new Function("require", `${code}\nreturn ${expression};`)(() => imports);
}

function fromEntry(rule, entry) {
  const { code, options, runtime, call } = typeof entry === "string" ? { code: entry } : entry;
  const isTypeScript = code.startsWith("ts ");
  return {
    rule,
    code: isTypeScript ? code.slice(3) : code,
    filename: isTypeScript ? "file.ts" : "file.js",
    options,
    runtime,
    call,
  };
}

function fromTables() {
  const fixtures = [];
  const testRule = (rule, { reports, silent }) =>
    fixtures.push(...[...reports, ...silent].map((entry) => fromEntry(rule, entry)));
  for (const name of readdirSync(RULE_TESTS)) {
    if (readFileSync(new URL(name, RULE_TESTS), "utf8").includes("testRule(")) load(name, testRule);
  }
  return fixtures;
}

function fromLookAlikes() {
  const pairs = Object.values(load("look-alikes.test.js", ignore, "PAIRS"));
  return pairs.flatMap(([rule, ...programs]) => programs.map((code) => fromEntry(rule, code)));
}

function fromFiles() {
  return [
    ...CASES.flatMap(({ rule, bad, good, filename, call }) =>
      [bad, good].map((code) => ({ rule, code, filename, call })),
    ),
    ...correctPrograms("silent").map(({ code, filename }) => ({ rule: "correct", code, filename })),
  ];
}

/** It depends on the fixture alone, so that an edit to another leaves the list of known failures as it is. */
function idOf({ code, options, runtime }) {
  const identity = JSON.stringify([code.replaceAll("\r\n", "\n"), options, runtime]);
  return createHash("sha256").update(identity).digest("hex").slice(0, 8);
}

/** Every fixture, under the rule that it tests. The programs that no rule may report are under "correct". */
export function fixturesByRule() {
  const byRule = {};
  for (const fixture of [...fromTables(), ...fromLookAlikes(), ...fromFiles()]) {
    const id = idOf(fixture);
    const fixtures = (byRule[fixture.rule] ??= []);
    if (!fixtures.some((other) => other.id === id)) fixtures.push({ ...fixture, id });
  }
  return byRule;
}
