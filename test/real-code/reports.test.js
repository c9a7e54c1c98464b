import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { pluginWithoutTextFilters } from "../support/unfiltered.js";
import { EVERY_RULE, fixSource, lintSource } from "./lint-source.js";
import { PACKAGES, readData, sourcesOf } from "./packages.js";

const MAX_FALSE_REPORTS = 8;
const MIN_SHARE_KEPT = 0.95;

const keyOf = (spec, rule, place) => `${rule} ${spec} ${place}`;

const labels = readData("labels.json").labels.map((label) => ({
  ...label,
  key: keyOf(label.spec, label.rule, label.place),
}));

/** The reports that no label covers each have a verdict. */
const judged = readdirSync(new URL("verdicts", import.meta.url)).flatMap((name) =>
  Object.entries(readData(`verdicts/${name}`)).flatMap(([spec, places]) =>
    Object.keys(places).map((place) => keyOf(spec, name.replace(".json", ""), place)),
  ),
);

let sources;
let reports;
let reported;

beforeAll(() => {
  sources = PACKAGES.flatMap(sourcesOf).map((source) => ({ ...source, messages: lintSource(source) }));
  reports = sources.flatMap(({ spec, path, messages }) =>
    messages.map((message) => ({
      ...message,
      key: keyOf(spec, message.ruleId?.replace("endian/", ""), `${path}:${message.line}`),
    })),
  );
  reported = new Set(reports.map(({ key }) => key));
});

const keysOf = (list) => list.map(({ key }) => key);
const isReported = ({ key }) => reported.has(key);

function printList(title, keys) {
  console.log([`${title}: ${keys.length}`, ...keys.map((key) => `  ${key}`)].join("\n"));
}

it("every file parses", () => {
  expect(reports.filter(({ fatal }) => fatal)).toEqual([]);
});

it("the reports are those that have a label or a verdict, apart from plain omitted flags", () => {
  const known = new Set([...keysOf(labels), ...judged]);
  const added = keysOf(reports.filter(({ key, messageId }) => messageId !== "omitted" && !known.has(key)));
  const gone = judged.filter((key) => !reported.has(key));
  printList("New reports", added);
  printList("Reports that are gone", gone);
  expect({ added, gone }).toEqual({ added: [], gone: [] });
});

describe("of the labelled places", () => {
  const labelled = (...verdicts) => labels.filter(({ verdict }) => verdicts.includes(verdict));

  it("few false alarms remain, and no receiver that is not a DataView is told to pass a flag", () => {
    const remaining = labelled("false").filter(isReported);
    printList("False alarms that remain", keysOf(remaining));
    expect(keysOf(remaining.filter(({ rule }) => rule === "explicit-byte-order"))).toEqual([]);
    expect(remaining.length).toBeLessThanOrEqual(MAX_FALSE_REPORTS);
  });

  it("nearly every fault is reported", () => {
    const faults = labelled("bug", "portability");
    const lost = faults.filter((fault) => !isReported(fault));
    printList(`Of ${faults.length} faults, not reported`, keysOf(lost));
    expect(1 - lost.length / faults.length).toBeGreaterThanOrEqual(MIN_SHARE_KEPT);
  });

  it("none where a fix does harm has an autofix", () => {
    const delicate = new Set(keysOf(labels.filter(({ fixWasHarmful }) => fixWasHarmful)));
    expect(keysOf(reports.filter(({ key, fix }) => fix && delicate.has(key)))).toEqual([]);
  });
});

describe.each(PACKAGES)("$spec", (entry) => {
  const own = () => sources.filter(({ spec }) => spec === entry.spec);
  const places = (byRule = {}) =>
    Object.entries(byRule).flatMap(([rule, list]) => list.map((place) => keyOf(entry.spec, rule, place)));

  it("is reported and silent where it must be", () => {
    expect(own()).not.toEqual([]);
    expect(places(entry.report).filter((key) => !reported.has(key))).toEqual([]);
    expect(places(entry.silent).filter((key) => reported.has(key))).toEqual([]);
  });

  it("parses after --fix, has nothing left to fix, and gains no report", () => {
    for (const source of own().filter(({ messages }) => messages.some(({ fix }) => fix))) {
      const left = lintSource({ ...source, code: fixSource(source) });
      expect(
        left.filter(({ fatal, fix }) => fatal ?? fix),
        source.path,
      ).toEqual([]);
      expect(left.length, source.path).toBeLessThanOrEqual(source.messages.filter(({ fix }) => !fix).length);
    }
  });
});

it("turning off the searches of the text changes no report", async () => {
  const unfiltered = await pluginWithoutTextFilters();
  for (const source of sources)
    expect(lintSource(source, EVERY_RULE, unfiltered), source.file).toEqual(source.messages);
});
