import { expect, it } from "vitest";
import { lintSource } from "./lint-source.js";
import { readData, sourcesOf } from "./packages.js";

// The rules were tuned on all but the last of these samples. Here they only guard against regressions.
const reports = readData("blind.json").samples.flatMap((sample) => sample.reports);
const linted = new Map();

function isReported({ spec, rule, place }) {
  const [, file, line] = /^(.*):(\d+)$/.exec(place);
  const key = `${spec} ${file}`;
  if (!linted.has(key)) linted.set(key, lintSource(sourcesOf({ spec, sources: [file] })[0]));
  return linted
    .get(key)
    .some((each) => each.ruleId === `endian/${rule}` && each.line === Number(line) && each.messageId !== "omitted");
}

const nameOf = ({ spec, rule, place }) => `${rule} ${spec} ${place}`;

it("the true reports of the blind samples are still given", () => {
  expect(reports.filter((report) => report.verdict !== "false" && !isReported(report)).map(nameOf)).toEqual([]);
});

it("the false alarms of the blind samples that remain are known", () => {
  expect(reports.filter((report) => report.verdict === "false" && isReported(report)).map(nameOf)).toMatchSnapshot();
});
