import { existsSync, readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import {
  CURSOR,
  HOST_ORDER,
  MIXED_ORDER,
  MANIFEST_WITH_RUNTIME,
  NEGATIVE_LENGTH,
  OMITTED_ORDER,
} from "../language-server/support/fixtures.js";
import { WAV_HEADER } from "../language-server/support/samples.js";
import { Workspace } from "../language-server/support/workspace.js";
import { packageEslintDouble } from "./eslint-double.js";
import { VsCode } from "./vscode.js";

const IMPORT = 'import { readUint32BE } from "endian-runtime";';

describe("in a project with no ESLint", () => {
  const code = new VsCode();
  const scratch = new Workspace();
  const hazards = [
    "first.js",
    "quick-fix.js",
    "save.js",
    "command.js",
    "double.js",
    "restart.js",
    "menu.js",
    "disable.js",
    "half.js",
    "never.js",
  ];
  const workspace = new Workspace({
    "package.json": MANIFEST_WITH_RUNTIME,
    "wav.js": WAV_HEADER,
    "mixed.js": MIXED_ORDER,
    "omitted.js": OMITTED_ORDER,
    "hints.js": CURSOR,
    "bare/package.json": '{ "type": "module" }',
    "bare/samples.js": HOST_ORDER,
    "tool/package.json": '{ "type": "module", "private": true, "devDependencies": { "eslint-plugin-endian": "*" } }',
    "tool/dev.js": NEGATIVE_LENGTH,
    ...Object.fromEntries(hazards.map((name) => [name, NEGATIVE_LENGTH])),
  });
  const expectErrors = (count) => expect.poll(() => code.squiggles("error")).toBe(count);

  async function openHazard(name) {
    await code.page.keyboard.press("Escape");
    await code.openFile(name);
    await expectErrors(1);
  }

  beforeAll(async () => {
    await code.start({ extensions: [await packageEslintDouble(scratch)] });
    await code.openFolder(workspace, "first.js");
  });

  afterEach(async ({ task }) => {
    await code.photographIfFailed(task);
    code.configure({});
  });

  afterAll(async () => {
    await code.stop();
    workspace.remove();
    scratch.remove();
  });

  test("a hazard is underlined", async () => {
    await expectErrors(1);
    await expect.poll(() => code.languageStatus()).toMatch(/Endian: recommended rules[^]*there is no ESLint config/);
  });

  test("hovering a view shows its record, which neither wraps nor is cut off", async () => {
    await code.openFile("wav.js");
    await code.goTo(WAV_HEADER, "view =");
    await expect
      .poll(() => code.measureHover())
      .toEqual({ text: expect.stringMatching(/\b4\s+4\s+uint32\b/), wraps: false, isCutOff: false });
  });

  test("a quick fix adds the import", async () => {
    await openHazard("quick-fix.js");
    await code.goTo(NEGATIVE_LENGTH, "<< 24");
    await code.applyQuickFix("Make the value unsigned");
    await expect.poll(() => code.editorText()).toContain(IMPORT);
    await expectErrors(0);
  });

  test("saving fixes the file", async () => {
    // The squiggle goes when the settings arrive. A fix on save that names the extension runs all the same.
    await openHazard("save.js");
    code.configure({
      "editor.codeActionsOnSave": { "source.fixAll.endian": "explicit" },
      "endian.diagnostics": "never",
    });
    await expectErrors(0);
    await code.page.keyboard.press("Control+s");
    await expect.poll(() => readFileSync(workspace.path("save.js"), "utf8")).toContain(IMPORT);
  });

  test("Fix all fixes the file", async () => {
    await openHazard("command.js");
    await code.run("Endian: Fix all");
    await expect.poll(() => code.editorText()).toContain(IMPORT);
  });

  test("the quick fix menu fixes all, and disables a rule for the file", async () => {
    for (const [file, title, result] of [
      ["menu.js", "Fix all endian problems", IMPORT],
      ["disable.js", "for this file", "/* eslint-disable endian/"],
    ]) {
      await openHazard(file);
      await code.goTo(NEGATIVE_LENGTH, "<< 24");
      await code.applyQuickFix(title);
      await expect.poll(() => code.editorText()).toContain(result);
      await expectErrors(0);
    }
  });

  test("the Problems panel names the rule once, links to its page, and lists the second place", async () => {
    await openHazard("mixed.js");
    await code.run("View: Toggle Problems");
    const problem = code.page.locator(".markers-panel .monaco-list-row", { hasText: "explicit-byte-order" });
    await expect.poll(() => problem.textContent()).toMatch(/endian\(?explicit-byte-order/);
    await code.page.locator(".markers-panel .related-info-resource", { hasText: "mixed.js" }).waitFor();
    await problem.getByText("explicit-byte-order").click();
    const preview = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await preview.getByRole("heading", { name: "explicit-byte-order" }).waitFor();
    await code.run("View: Close All Editors in Group");
    await code.run("View: Toggle Panel Visibility");
  });

  test("Fix all offers the runtime where a remedy needs it, and the remedy then appears", async () => {
    await code.openFile("samples.js");
    await expect.poll(() => code.squiggles("warning")).toBe(1);
    await code.run("Endian: Fix all");
    await code.notification("needs the runtime").getByRole("button", { name: "Copy the runtime" }).click();
    await code.notification("Wrote endian.js").waitFor();
    await code.run("Notifications: Clear All Notifications");
    await code.goTo(HOST_ORDER, "Int16Array");
    await code.applyQuickFix("State the byte order as little-endian");
    await expect.poll(() => code.editorText()).toContain('from "./endian.js"');
  });

  test("a fix that imports a dev dependency says so", async () => {
    await openHazard("dev.js");
    await code.goTo(NEGATIVE_LENGTH, "<< 24");
    await code.applyQuickFix("Make the value unsigned");
    await code.notification("a dev dependency").waitFor();
    await code.run("Notifications: Clear All Notifications");
  });

  test("inlay hints are drawn until a setting turns them off", async () => {
    await code.openFile("hints.js");
    await expect.poll(() => code.editorText()).toMatch(/reader\.word\(\)\s*@4 u32 LE/);
    code.configure({ "endian.inlayHints": false });
    await expect.poll(() => code.editorText()).not.toContain("@4");
    code.configure({});
    await expect.poll(() => code.editorText()).toContain("@4");
  });

  test("a half-typed line keeps the squiggle and the hover", async () => {
    await openHazard("half.js");
    await code.page.keyboard.type("const = \n");
    await code.goTo(`\n${NEGATIVE_LENGTH}`, "<< 16");
    await expect.poll(async () => (await code.measureHover()).text).toMatch(/big-endian/i);
    await expectErrors(1);
  });

  test("with diagnostics set to never, a generic fix on save changes nothing", async () => {
    await openHazard("never.js");
    code.configure({ "editor.codeActionsOnSave": { "source.fixAll": "explicit" }, "endian.diagnostics": "never" });
    await expectErrors(0);
    await code.page.keyboard.type(";");
    await code.page.keyboard.press("Control+s");
    await expect.poll(() => readFileSync(workspace.path("never.js"), "utf8")).toBe(`;${NEGATIVE_LENGTH}`);

    code.configure({ "editor.codeActionsOnSave": { "source.fixAll": "explicit" } });
    await expectErrors(1);
    await code.page.keyboard.press("Control+s");
    await expect.poll(() => readFileSync(workspace.path("never.js"), "utf8")).toContain(IMPORT);
  });

  test("a problem that ESLint shows is not doubled, and keeps its hover", async () => {
    await openHazard("double.js");
    await code.run("Toggle the ESLint warning");
    await expectErrors(0);
    await expect.poll(() => code.squiggles("warning")).toBe(1);
    await code.goTo(NEGATIVE_LENGTH, "<< 16");
    await expect.poll(async () => (await code.measureHover()).text).toMatch(/big-endian/i);

    await code.run("Toggle the ESLint warning");
    await expectErrors(1);
  });

  test("the preset setting changes the rules and the language status", async () => {
    await code.openFile("omitted.js");
    await expect.poll(() => code.squiggles("warning")).toBe(1);
    code.configure({ "endian.preset": "correctness" });
    await expect.poll(() => code.languageStatus()).toContain("Endian: correctness rules");
    await expect.poll(() => code.squiggles("warning")).toBe(0);
    code.configure({});
    await expect.poll(() => code.squiggles("warning")).toBe(1);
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

  afterEach(({ task }) => code.photographIfFailed(task));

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
    await expect.poll(() => code.squiggles("error")).toBe(0);
    await expect.poll(() => code.languageStatus()).toMatch(/Endian: eslint.config.mjs[^]*Open config/);
  });
});
