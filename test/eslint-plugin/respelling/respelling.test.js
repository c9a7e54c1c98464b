// docs/contributing.md has the commands.
import { afterAll, describe, expect, it } from "vitest";
import { fixturesByRule } from "./fixtures.js";
import { linesOf, readKnown, writeKnown } from "./known.js";
import { KINDS, respellingsOf } from "./verdicts.js";

const MODE = process.env.RESPELL;
if (![undefined, "show", "shrink", "rewrite"].includes(MODE)) throw new Error("RESPELL is show, shrink or rewrite.");

const FIXTURES = fixturesByRule();
const tried = [];

function shown(respelling) {
  return `${linesOf(respelling).join("\n")}\n--- was\n${respelling.fixture.code}\n--- respelt\n${respelling.code}\n`;
}

function shareOf(label, respellings) {
  const held = respellings.filter(({ changes }) => changes.length === 0).length;
  const fixed = respellings.filter(({ changes }) => changes.some((change) => change.startsWith("autofix"))).length;
  const share = `${((100 * held) / respellings.length).toFixed(1)}%`.padStart(6);
  return `${label.padEnd(28)} ${share} of ${String(respellings.length).padStart(4)} hold, ${fixed} gain an autofix`;
}

function sharesBy(labels, labelOf) {
  const groups = labels.map((label) => [label, tried.filter((each) => labelOf(each) === label)]);
  return groups.flatMap(([label, group]) => (group.length > 0 ? shareOf(label, group) : [])).join("\n");
}

describe("a respelling keeps the verdict", () => {
  it.for(Object.keys(FIXTURES).sort())("%s", { timeout: 300_000 }, async (rule) => {
    const respellings = (await Promise.all(FIXTURES[rule].map(respellingsOf))).flat();
    tried.push(...respellings);
    const failures = respellings.filter(({ changes }) => changes.length > 0);
    const failing = failures.flatMap(linesOf);
    const stillFails = (line) => failing.includes(line);
    if (MODE === "show") process.stdout.write(`${failures.map(shown).join("\n")}\n`);
    if (MODE === "shrink") writeKnown(rule, readKnown(rule).filter(stillFails));
    if (MODE === "rewrite") writeKnown(rule, failing);

    const known = readKnown(rule);
    const fresh = failures.filter((each) => linesOf(each).some((line) => !known.includes(line)));
    expect.soft(fresh.map(shown).join("\n"), "These failures are new").toBe("");
    const mended = known.filter((line) => !stillFails(line));
    expect(mended, "These no longer fail. Take them off the list with RESPELL=shrink").toEqual([]);
  });

  afterAll(() => {
    const byKind = sharesBy(Object.keys(KINDS), ({ kind }) => kind);
    const byRule = sharesBy(Object.keys(FIXTURES).sort(), ({ fixture }) => fixture.rule);
    process.stdout.write(`\n${byKind}\n\n${byRule}\n\n${shareOf("all", tried)}\n`);
  });
});
