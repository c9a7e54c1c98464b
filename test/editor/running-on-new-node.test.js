// A newer Node loads modules through other hooks than Node 20 does. The editor's host brings one along.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { Workspace } from "../language-server/support/workspace.js";
import { expectToLoad, LOADING } from "../runner/programs.js";
import { counting, node, recordOf } from "../runner/run.js";
import { vsCodeHost } from "./vscode-host.js";

const workspace = new Workspace({
  ...LOADING.files,
  "syntax.cjs": readFileSync("test/runner/syntax.cjs", "utf8"),
  "counting.bin": counting(256),
});
const run = (script) => recordOf(workspace, ["--run", script, "--sample", "counting.bin"], vsCodeHost.node);
afterAll(() => workspace.remove());

test.each(LOADING.scripts)("%s is watched with what it loads", (...script) => {
  expectToLoad(expect, workspace, run(script[0]), script);
});

test("a program prints what it would without us", () => {
  expect(run("syntax.cjs").printed).toBe(node(workspace, ["syntax.cjs", "counting.bin"], vsCodeHost.node).stdout);
});
