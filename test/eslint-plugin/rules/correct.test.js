import { describe, expect, it } from "vitest";
import { correctPrograms } from "../../support/correct.js";
import { execute } from "../../support/execute.js";
import { fix, lint } from "../../support/lint.js";

it.each(correctPrograms("silent"))("$name gets no report", ({ code, filename }) => {
  expect(lint(code, { filename })).toEqual([]);
});

describe.each(["endian-runtime", false])("with the runtime set to %s", (runtime) => {
  it.each(correctPrograms("no-autofix"))("$name gets no autofix", ({ code, filename }) => {
    expect(fix(code, { filename, runtime })).toBe(code);
  });

  it.each(correctPrograms("same-result"))("$name gives the same result after --fix", ({ code, filename }) => {
    expect(execute(fix(code, { filename, runtime }), "m.run()")).toEqual(execute(code, "m.run()"));
  });
});
