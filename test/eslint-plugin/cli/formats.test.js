import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { formats } from "../../../eslint-plugin/src/cli/formats/index.ts";
import { formatSarif } from "../../../eslint-plugin/src/cli/formats/sarif.ts";
import { CLEAN, createProject, HAZARD, omittedOrder, UNSURE } from "./project.js";

const sarifSchema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
// One of the schema's own patterns is not valid in Unicode mode.
const validateSarif = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(sarifSchema);

const ODD_NAME = "a,b: 100%#?\n::error::\x1B[2J.js";

function parseValidSarif(text) {
  const log = JSON.parse(text);
  validateSarif(log);
  expect(validateSarif.errors).toBeNull();
  return log.runs[0];
}

function formatMessage(format, message, range = { line: 1, column: 2, endLine: 1, endColumn: 5 }) {
  const messages = [{ ruleId: "endian/explicit-byte-order", severity: 2, message, ...range }];
  return formats[format]([{ path: `${process.cwd()}/a.js`, checked: true, messages, suppressed: [] }]);
}

describe("stylish", () => {
  test("lists hazards by file, then sums up", async () => {
    const { stdout } = await createProject({ "src/a.js": HAZARD, "src/b.js": CLEAN }).runHere();
    expect(stdout).toMatch(
      /^src\/a\.js\n {2}1:\d+ {2}error {2}.+ {2}endian\/explicit-byte-order\n\n1 hazard in 1 of 2 files\. 1 can be fixed with --fix\.\n$/,
    );
  });

  test("is coloured on a terminal, unless NO_COLOR is set", () => {
    const project = createProject({ "a.js": HAZARD });
    const preload = "process.stdout.isTTY = true;";
    expect(project.run([], { preload, env: { TERM: "xterm" } }).stdout).toContain("\x1B[31merror");
    expect(project.run([], { preload, env: { TERM: "xterm", NO_COLOR: "1" } }).stdout).not.toContain("\x1B");
  });

  test("spells out control characters in names and messages", async () => {
    expect((await createProject({ [ODD_NAME]: HAZARD }).runHere()).stdout).toContain(
      "a,b: 100%#?\\u000a::error::\\u001b[2J.js\n",
    );
    expect(formatMessage("stylish", "\x1B]0;x\x07\r\u009B\u202E")).toContain("\\u001b]0;x\\u0007\\u000d\\u009b\\u202e");
  });
});

test("json has the shape of ESLint's", async () => {
  const project = createProject({ "a.js": HAZARD });
  expect(JSON.parse((await project.runHere(["-f", "json"])).stdout)).toEqual([
    {
      filePath: project.path("a.js"),
      messages: [expect.objectContaining({ ...omittedOrder(1), fix: expect.anything() })],
      suppressedMessages: [],
      usedDeprecatedRules: [],
      errorCount: 1,
      fatalErrorCount: 0,
      warningCount: 0,
      fixableErrorCount: 1,
      fixableWarningCount: 0,
    },
  ]);
});

describe("github", () => {
  test("annotates by the path from the root of the repository", async () => {
    const project = createProject({
      ".git/HEAD": "",
      "pkg/a.js": HAZARD,
      "pkg/b.ts": Buffer.from([0x47, 0, 0xff, 0xff, 0xff]),
    });
    expect((await project.runHere(["-f", "github"], { cwd: "pkg" })).stdout.split("\n")).toEqual([
      expect.stringMatching(
        /^::error file=pkg\/a\.js,line=1,col=\d+,endColumn=\d+,title=endian\/explicit-byte-order::pkg\/a\.js:1:\d+: ./,
      ),
      "::warning file=pkg/b.ts,title=endian-lint::pkg/b.ts: Not checked: the file is binary.",
      expect.stringMatching(/^1 hazard/),
      "",
    ]);
  });

  test("gives no columns for a range over several lines", () => {
    expect(formatMessage("github", "x", { line: 1, column: 2, endLine: 3, endColumn: 1 })).toContain(
      ",line=1,endLine=3,title=",
    );
  });

  test("lets no name or message start a command or a property", async () => {
    const { stdout } = await createProject({ [ODD_NAME]: HAZARD }).runHere(["-f", "github"]);
    expect(stdout).toContain("::error file=a%2Cb%3A 100%25#?%0A%3A%3Aerror%3A%3A\\u001b[2J.js,line=1,");
    expect(formatMessage("github", "a\r\n::warning::%0A")).toContain(
      "::a.js:1:2: a%0D%0A::warning::%250A (endian/explicit-byte-order)\n",
    );
  });
});

describe("sarif", () => {
  // The program looks for the docs beside its own folder, which from the source is elsewhere.
  const sarifOf = (message) => {
    const messages = [{ ruleId: "endian/explicit-byte-order", severity: 2, message, line: 1, column: 2 }];
    return formatSarif([{ path: `${process.cwd()}/a.js`, checked: true, messages, suppressed: [] }], (rule) => rule);
  };

  test("carries each rule's page, and the second place that a message names", async () => {
    const code = UNSURE.replace("({ count: ", "{\n  const count = ").replace(
      " });",
      ";\n  return new Uint8Array(count);\n};",
    );
    const run = parseValidSarif((await createProject({ "a.js": code }).runHere(["-f", "sarif"])).stdout);
    const [{ ruleIndex, relatedLocations }] = run.results;
    expect(run.tool.driver.rules[ruleIndex].help.markdown).toMatch(/^# no-shift-overflow\n/);
    expect(run.tool.driver.rules[ruleIndex]).not.toHaveProperty("helpUri");
    expect(relatedLocations).toMatchObject([{ physicalLocation: { region: { startLine: 3 } } }]);
  });

  test("is valid for a clean run", async () => {
    const run = parseValidSarif((await createProject({ "a.js": CLEAN }).runHere(["-f", "sarif"])).stdout);
    expect(run).toMatchObject({ results: [], invocations: [{ executionSuccessful: true }] });
  });

  test("is valid with odd names, outside files, failures and skipped files", async () => {
    const project = createProject({
      [`app/${ODD_NAME}`]: HAZARD,
      "app/broken.js": "\nlet = = 1 << 8",
      "app/utf32.js": Buffer.from("fffe0000", "hex"),
      "outside it.js": HAZARD,
    });
    const run = parseValidSarif((await project.runHere(["-f", "sarif", ".."], { cwd: "app" })).stdout);
    const files = run.results.map(({ locations }) => {
      const { uri, uriBaseId } = locations[0].physicalLocation.artifactLocation;
      return decodeURIComponent(new URL(uri, run.originalUriBaseIds[uriBaseId]?.uri).pathname);
    });
    expect(files).toEqual([project.path(`app/${ODD_NAME}`), project.path("outside it.js")]);
    expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe("endian/explicit-byte-order");
    expect(run.invocations[0]).toMatchObject({
      executionSuccessful: true,
      toolExecutionNotifications: [
        { level: "error", locations: [{ physicalLocation: { region: { startLine: 2 } } }] },
        { level: "error", message: { text: expect.stringContaining("UTF-32") } },
      ],
    });
  });

  test.each([
    ["bytes[0] is signed", "bytes[0] is signed"],
    ["[click](https://example.com) {0}", "\\[click\\](https://example.com) {{0}}"],
    ["\\[click](1)", "\\\\\\[click\\](1)"],
  ])("keeps %s as text", (message, text) => {
    expect(parseValidSarif(sarifOf(message)).results[0].message).toEqual({ text });
  });

  test("is checked by a schema that rejects a wrong log", () => {
    expect(validateSarif(JSON.parse(sarifOf("x").replace('"startLine": 1', '"startLine": 0')))).toBe(false);
  });
});
