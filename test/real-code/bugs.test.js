import { expect, it } from "vitest";
import { lintSource } from "./lint-source.js";
import { BUGS, sourcesOf } from "./packages.js";

const MIN_FOUND = 22;

function isFound({ spec, file, lines, rules }) {
  const [source] = sourcesOf({ spec, sources: [file] });
  return lintSource(source).some(
    ({ ruleId, messageId, line, endLine }) =>
      messageId !== "omitted" &&
      rules.includes(ruleId?.replace("endian/", "")) &&
      lines.some((wrong) => line <= wrong && wrong <= endLine),
  );
}

it("the bugs that maintainers fixed are reported, for the right reason", () => {
  const nameOf = ({ spec, file, lines, kind }) => `${spec} ${file}:${lines[0]} ${kind}`;
  const missed = BUGS.filter((bug) => !isFound(bug)).map(nameOf);
  console.log([`Found ${BUGS.length - missed.length} of ${BUGS.length}. Missed:`, ...missed].join("\n  "));
  expect(missed).toEqual(BUGS.filter(({ isMissed }) => isMissed).map(nameOf));
  expect(BUGS.length - missed.length).toBeGreaterThanOrEqual(MIN_FOUND);
});
