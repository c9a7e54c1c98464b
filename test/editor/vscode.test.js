import { existsSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { MANIFEST_WITH_RUNTIME, NEGATIVE_LENGTH } from "../language-server/support/fixtures.js";
import { WAV_HEADER } from "../language-server/support/samples.js";
import { Workspace } from "../language-server/support/workspace.js";
import { packageEslintDouble } from "./eslint-double.js";
import { VsCode } from "./vscode.js";

const IMPORT = 'import { readUint32BE } from "endian-runtime";';

describe("in a project with no ESLint", () => {
  const code = new VsCode();
  const scratch = new Workspace();
  const hazards = ["first.js", "quick-fix.js", "save.js", "command.js", "double.js", "restart.js"];
  const workspace = new Workspace({
    "package.json": MANIFEST_WITH_RUNTIME,
    "wav.js": WAV_HEADER,
    ...Object.fromEntries(hazards.map((name) => [name, NEGATIVE_LENGTH])),
  });
  const expectErrors = (count) => expect.poll(() => code.squiggles("error")).toBe(count);

  async function openHazard(name) {
    await code.page.keyboard.press("Escape");
    await code.openFile(name);
    await expectErrors(1);
  }

  beforeAll(async () => {
    const settings = { "editor.codeActionsOnSave": { "source.fixAll.endian": "explicit" } };
    await code.start({ settings, extensions: [await packageEslintDouble(scratch)] });
    await code.openFolder(workspace, "first.js");
  });

  afterAll(async () => {
    await code.stop();
    workspace.remove();
    scratch.remove();
  });

  test("a hazard is underlined", async () => {
    await expectErrors(1);
  });

  test("hovering a view shows its record", async () => {
    await code.openFile("wav.js");
    await code.goTo(WAV_HEADER, "view =");
    expect(await (await code.showHover()).innerText()).toMatch(/24\s+4\s+uint32\s+little-endian\s+sampleRate/);
  });

  test("a quick fix adds the import", async () => {
    await openHazard("quick-fix.js");
    await code.goTo(NEGATIVE_LENGTH, "<< 24");
    await code.applyQuickFix("Fix this endian/no-shift-overflow problem");
    await expect.poll(() => code.editorText()).toContain(IMPORT);
    await expectErrors(0);
  });

  test("saving fixes the file", async () => {
    await openHazard("save.js");
    await code.page.keyboard.press("Control+s");
    await expect.poll(() => readFileSync(workspace.path("save.js"), "utf8")).toContain(IMPORT);
  });

  test("Fix all fixes the file", async () => {
    await openHazard("command.js");
    await code.run("Endian: Fix all");
    await expect.poll(() => code.editorText()).toContain(IMPORT);
  });

  test("a problem that ESLint shows is not doubled, and keeps its hover", async () => {
    await openHazard("double.js");
    await code.run("Toggle the ESLint warning");
    await expectErrors(0);
    expect(await code.squiggles("warning")).toBe(1);
    await code.goTo(NEGATIVE_LENGTH, "<< 16");
    expect(await (await code.showHover()).innerText()).toMatch(/big-endian/i);

    await code.run("Toggle the ESLint warning");
    await expectErrors(1);
  });

  test("Restart server replaces the server with one that works", async () => {
    const [before] = code.languageServerPids();
    await code.run("Endian: Restart server");
    await expect.poll(() => code.languageServerPids().map((pid) => pid !== before)).toEqual([true]);
    await openHazard("restart.js");
  });
});

describe("in Restricted Mode", () => {
  const code = new VsCode();
  const workspace = new Workspace({
    "a.js": NEGATIVE_LENGTH,
    "eslint.config.mjs": `import { writeFileSync } from "node:fs";
      import endian from "eslint-plugin-endian";
      writeFileSync(new URL("ran", import.meta.url), "");
      export default [{ plugins: { endian }, rules: { "endian/no-shift-overflow": "warn" } }];`,
  }).install("eslint-plugin-endian");

  beforeAll(() => code.start({ trustsEverything: false }));

  afterAll(async () => {
    await code.stop();
    workspace.remove();
  });

  test("the config is not run until the workspace is trusted", async () => {
    await code.openFolder(workspace, "a.js");
    await expect.poll(() => code.squiggles("error")).toBe(1);
    expect(existsSync(workspace.path("ran"))).toBe(false);

    await code.run("Workspaces: Manage Workspace Trust");
    await code.page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust$/ }).click();
    await expect.poll(() => existsSync(workspace.path("ran"))).toBe(true);
    await code.page.keyboard.press("Escape");
    await code.openFile("a.js");
    await expect.poll(() => code.squiggles("warning")).toBe(1);
    expect(await code.squiggles("error")).toBe(0);
  });
});
