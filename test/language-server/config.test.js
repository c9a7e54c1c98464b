// test/large/server-configs.test.js has the rest.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { BOTH_RULES, configOf, editorForTest, projectForTest, SHIFT_ONLY } from "./support/fixtures.js";

const PRELUDE = `import { writeFileSync } from "node:fs"; writeFileSync(new URL("ran", import.meta.url), "");`;

async function project(options) {
  const files = { "eslint.config.mjs": configOf(SHIFT_ONLY, PRELUDE) };
  return projectForTest(await editorForTest({ options }), files, ["eslint"]);
}

test("a config that loads the plugin sets the rules and their severity", async () => {
  const { workspace, editor, open } = await project();
  expect(await editor.diagnostics(await open("src/a.js"))).toMatchObject([
    { code: "endian/no-shift-overflow", severity: 2 },
  ]);
  expect(existsSync(workspace.path("ran"))).toBe(true);
  const configFile = workspace.path("eslint.config.mjs");
  const status = await editor.status(workspace.uri("src/a.js"));
  expect(status).toEqual({ label: "eslint.config.mjs", reason: `${configFile} applies.`, configFile });
  await editor.waitFor("window/logMessage", ({ message }) => message.endsWith(`src/a.js: ${configFile} applies.`));
  const [fix] = await editor.actions(workspace.uri("src/a.js"), "<< 24");
  expect(fix.title).not.toMatch(/^Fix this/);
});

test("a config that is not trusted does not run", async () => {
  const { workspace, check } = await project({ trusted: false });
  expect(await check("a.js")).toEqual(BOTH_RULES);
  expect(existsSync(workspace.path("ran"))).toBe(false);
});
