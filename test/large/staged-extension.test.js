import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import plugin from "../../dist/index.js";
import { stageExtension } from "../../vscode-extension/stage.mjs";
import { codesOf, editorForTest, OMITTED_ORDER, workspaceForTest } from "../language-server/support/fixtures.js";
import { Workspace } from "../language-server/support/workspace.js";

let installed;

beforeAll(async () => {
  installed = new Workspace();
  await stageExtension(installed.root);
});

afterAll(() => installed.remove());

test("the manifest has the package's version, its entry point and a stance on trust", () => {
  const manifest = JSON.parse(readFileSync(installed.path("package.json"), "utf8"));
  expect(manifest.version).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  expect(existsSync(installed.path(manifest.main))).toBe(true);
  expect(manifest.capabilities.untrustedWorkspaces.supported).toBe("limited");
});

test("its page names every rule, and it holds its pictures", () => {
  const { icon, contributes } = JSON.parse(readFileSync(installed.path("package.json"), "utf8"));
  for (const image of [icon, contributes.walkthroughs[0].steps[0].media.image])
    expect(existsSync(installed.path(image))).toBe(true);
  const page = readFileSync(installed.path("README.md"), "utf8");
  for (const rule of Object.keys(plugin.rules)) {
    expect(page).toContain(`\`${rule}\``);
    expect(existsSync(installed.path(`docs/rules/${rule}.md`))).toBe(true);
  }
});

test("its page has the picture only where VS Code could load it", async () => {
  expect(readFileSync(installed.path("README.md"), "utf8")).not.toContain("![");
  const published = workspaceForTest();
  await stageExtension(published.root, { imagesUrl: "https://example.com/images/" });
  expect(readFileSync(published.path("README.md"), "utf8")).toContain("](https://example.com/images/layout-view.png)");
});

test("the bundled server runs where no package is installed", async () => {
  const editor = await editorForTest({ server: installed.path("server/main.cjs") });
  const uri = await editor.open(installed.uri("a.ts"), `type A = 1;\n${OMITTED_ORDER}`, "typescript");
  expect(codesOf(await editor.diagnostics(uri))).toEqual(["endian/explicit-byte-order"]);
});

test("the bundled ESLint runs the config of a project that has none installed", async () => {
  const workspace = workspaceForTest({
    "eslint.config.mjs": `import endian from "eslint-plugin-endian";
      export default [{ plugins: { endian }, rules: { "endian/explicit-byte-order": "warn", "no-undef": "error" } }];`,
  }).install("eslint-plugin-endian");
  const editor = await editorForTest({ server: installed.path("server/main.cjs") });
  const uri = await editor.open(workspace.uri("a.js"), OMITTED_ORDER);
  expect(await editor.diagnostics(uri)).toMatchObject([{ code: "endian/explicit-byte-order", severity: 2 }]);
});
