import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import { replace } from "../../../eslint-plugin/src/fixes/edits.ts";
import { createRule } from "../../../eslint-plugin/src/rules/create-rule.ts";
import { editorForTest } from "../../language-server/support/fixtures.js";
import { lint } from "../../support/lint.js";
import { createProject } from "../cli/project.js";

const CODE = "// A comment.\nfirst;\nsecond;\n";

const overflow = () => overflow() + 1;
const statementsOf = (file) => file.sourceCode.ast.body.map((node) => ({ kind: "found", node, basis: "proof" }));
const suggesting = (fix) => ({ suggest: [{ messageId: "change", fix }] });
const isFirst = (node) => node.loc.start.line === 2;
const emptied = (node) => () => [replace(node, ";")];

function lintWith(definition, code = CODE) {
  const meta = { hasSuggestions: true, schema: [], messages: { found: "Found.", change: "Change it." } };
  const rules = {
    faulty: createRule({ meta, hazards: statementsOf, ...definition }),
    sound: createRule({ meta, hazards: statementsOf }),
  };
  const config = { plugins: { test: { rules } }, rules: { "test/faulty": 2, "test/sound": 2 } };
  const messages = new Linter().verify(code, config, "file.js");
  const withId = (rule, id) =>
    messages.filter(({ ruleId, messageId }) => ruleId === `test/${rule}` && messageId === id);
  return {
    errors: withId("faulty", "internalError"),
    own: withId("faulty", "found"),
    others: withId("sound", "found"),
  };
}

describe("under ESLint", () => {
  it("an error in finding hazards is one report, and other rules still run", () => {
    const { errors, others } = lintWith({ hazards: overflow });
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(
        /^Internal error in `test\/faulty` on file\.js: RangeError: Maximum call stack.*has not checked/,
      ),
    ]);
    expect(others).toHaveLength(2);
  });

  it.each([
    ["making a remedy", (_, { node }) => (isFirst(node) ? overflow() : suggesting(emptied(node))), [0, 1]],
    ["making every remedy", overflow, [0, 0]],
    ["working out an edit", (_, { node }) => suggesting(isFirst(node) ? emptied(node) : overflow), [0, 0]],
    ["handing over an edit", (_, { node }) => suggesting(isFirst(node) ? () => [{ text: "" }] : emptied(node)), [0, 1]],
  ])("an error in %s is one report, and each hazard is still reported once", (_, remedies, suggestionCounts) => {
    const { errors, own } = lintWith({ remedies });
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("lack their fixes")]);
    expect(own.map(({ suggestions = [] }) => suggestions.length)).toEqual(suggestionCounts);
  });

  it("a comment that heads the file turns the report off", () => {
    expect(lintWith({ hazards: overflow }, `// Licence.\n/* eslint-disable test/faulty */\n${CODE}`).errors).toEqual(
      [],
    );
  });

  it("a file with no code gets the report too", () => {
    expect(lintWith({ hazards: overflow }, "").errors).toHaveLength(1);
  });

  it("a bad setting is still refused", () => {
    expect(() => lint(CODE, { runtime: 7 })).toThrow("settings.endian.runtime must be");
  });
});

describe("where a built-in that the analysis needs is broken", () => {
  const preload = 'BigInt.asUintN = () => { throw new Error("Broken."); };';
  const JOIN = "export const size = (b) => b[0] * 2 ** 32 + (b[1] << 24 | b[2] << 16 | b[3] << 8 | b[4]);\n";
  const OMITTED = "export const kind = (buffer) => new DataView(buffer).getUint16(0, 'BE');\n";
  const error = {
    message: expect.stringMatching(/^Internal error in `endian\/no-shift-overflow` on .*a\.js: Error: Broken\. /),
  };
  const hazard = { message: expect.stringContaining("is a string") };
  const including = (...messages) => expect.arrayContaining(messages.map((each) => expect.objectContaining(each)));

  it("endian-lint checks the other rules and files", () => {
    const { status, files } = createProject({ "a.js": JOIN + OMITTED, "b.js": OMITTED }).check([], { preload });
    expect(files).toEqual({ "a.js": including(error, hazard), "b.js": [expect.objectContaining(hazard)] });
    expect(status).not.toBe(0);
  });

  it("the server keeps the other diagnostics", async () => {
    const editor = await editorForTest({
      nodeOptions: ["--import", `data:text/javascript,${encodeURIComponent(preload)}`],
    });
    const uri = await editor.open(`file://${createProject().path("a.js")}`, JOIN + OMITTED);
    expect(await editor.diagnostics(uri)).toEqual(including(error, hazard));
  });
});
