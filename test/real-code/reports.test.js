import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { fixSource, lintSource } from "./lint-source.js";
import { PACKAGES, sourcesOf } from "./packages.js";

const verdicts = JSON.parse(readFileSync(new URL("verdicts.json", import.meta.url), "utf8")).packages;

function labelled(byRule = {}) {
  return Object.entries(byRule).flatMap(([rule, places]) => places.map((place) => `${rule} ${place}`));
}

describe.each(PACKAGES)("$spec", (entry) => {
  let sources;
  let reports;

  beforeAll(() => {
    sources = sourcesOf(entry).map((source) => ({ ...source, messages: lintSource(source) }));
    reports = sources.flatMap(({ path, messages }) =>
      messages.map((message) => ({
        ...message,
        key: `${message.ruleId?.replace("endian/", "")} ${path}:${message.line}`,
      })),
    );
  });

  it("parses, and meets its labels", () => {
    const keys = reports.map(({ key }) => key);
    expect(sources).not.toEqual([]);
    expect(reports.filter(({ fatal }) => fatal)).toEqual([]);
    expect(labelled(entry.report).filter((key) => !keys.includes(key))).toEqual([]);
    expect(labelled(entry.silent).filter((key) => keys.includes(key))).toEqual([]);
  });

  it("gives exactly the reports that have a verdict, apart from plain omitted flags", () => {
    const keys = reports.filter(({ messageId }) => messageId !== "omitted").map(({ key }) => key);
    expect(keys.toSorted()).toEqual(Object.keys(verdicts[entry.spec] ?? {}).toSorted());
  });

  it("parses after --fix, has nothing left to fix, and gains no report", () => {
    for (const source of sources.filter(({ messages }) => messages.some(({ fix }) => fix))) {
      const left = lintSource({ ...source, code: fixSource(source) });
      expect(
        left.filter(({ fatal, fix }) => fatal ?? fix),
        source.path,
      ).toEqual([]);
      expect(left.length, source.path).toBeLessThanOrEqual(source.messages.filter(({ fix }) => !fix).length);
    }
  });
});
