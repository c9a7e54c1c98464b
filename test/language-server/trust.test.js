import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FULL_CAPABILITIES } from "./support/editor.js";
import { codesOf, editorForTest, NEGATIVE_LENGTH, workspaceForTest } from "./support/fixtures.js";

const QUESTION = "window/showMessageRequest";
const ANSWERS = "state/endian/trusted-folders.json";
const CONFIG = `require("node:fs").writeFileSync(__dirname + "/ran", ""); module.exports = [{}];`;

function folders(files) {
  const configs = ["app", "app/inner", "app/clone", "other"].map((name) => [`${name}/eslint.config.cjs`, CONFIG]);
  const workspace = workspaceForTest({ ...Object.fromEntries(configs), "app/clone/.git/HEAD": "", ...files });
  const start = async ({ trusted, capabilities, choose } = {}) => {
    const env = { XDG_STATE_HOME: workspace.path("state") };
    const editor = await editorForTest({ options: { trusted }, capabilities, env, rootUri: workspace.uri("app") });
    if (choose) editor.choose = choose;
    const open = (folder) => editor.open(workspace.uri(`${folder}/a.js`), NEGATIVE_LENGTH);
    return { editor, open, reasonIn: async (folder) => (await editor.status(await open(folder))).reason };
  };
  return { workspace, start, hasRun: (folder) => existsSync(workspace.path(`${folder}/ran`)) };
}

test("no config runs until the user agrees, who is asked once for a project and is not waited for", async () => {
  const { workspace, start, hasRun } = folders();
  let agree;
  const choose = ({ actions }) => new Promise((resolve) => (agree = () => resolve(actions[0])));
  const { editor, open, reasonIn } = await start({ choose });
  const uri = await open("app/inner");
  expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/no-shift-overflow"]);
  expect(await reasonIn("app")).toContain(`${workspace.path("app")} is not trusted`);
  expect(editor.all(QUESTION)).toMatchObject([{ message: expect.stringContaining(`${workspace.path("app")}?`) }]);
  expect([hasRun("app"), hasRun("app/inner")]).toEqual([false, false]);

  agree();
  await editor.waitFor("workspace/diagnostic/refresh");
  await editor.diagnostics(uri);
  expect(hasRun("app/inner")).toBe(true);
  expect(JSON.parse(readFileSync(workspace.path(ANSWERS)))).toEqual({ [workspace.path("app")]: true });

  editor.choose = () => null;
  for (const folder of ["app/clone", "other"]) {
    expect(await reasonIn(folder)).toContain(`${workspace.path(folder)} is not trusted`);
    expect(hasRun(folder)).toBe(false);
  }
  expect(editor.all(QUESTION)).toHaveLength(3);
});

test("a refusal holds in the next session, and says how to take it back", async () => {
  const { workspace, start, hasRun } = folders();
  const first = await start({ choose: ({ actions }) => actions[1] });
  await first.reasonIn("app");
  await first.editor.waitFor("workspace/diagnostic/refresh");

  const { editor, reasonIn } = await start();
  expect(await reasonIn("app/inner")).toContain(`edit ${workspace.path(ANSWERS)}`);
  expect([editor.all(QUESTION), hasRun("app"), hasRun("app/inner")]).toEqual([[], false, false]);
});

test("an editor that cannot be asked is told once why a config is left out, and may list folders", async () => {
  const { workspace, start, hasRun } = folders({ [ANSWERS]: "{ broken" });
  const capabilities = { ...FULL_CAPABILITIES, window: {} };
  const { editor, reasonIn } = await start({ capabilities, trusted: [workspace.path("other"), "."] });
  for (const folder of ["app", "app/inner", "other"]) await reasonIn(folder);
  expect(["app", "app/inner", "other"].map(hasRun)).toEqual([false, false, true]);
  expect(editor.all(QUESTION)).toEqual([]);
  expect(editor.all("window/showMessage").map(({ message }) => message)).toEqual([
    expect.stringContaining(`Cannot read ${workspace.path(ANSWERS)}`),
    expect.stringMatching(/eslint.config.cjs is not loaded.*option "trusted"/),
  ]);
});
