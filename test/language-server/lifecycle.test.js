import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Editor, SERVER } from "./support/editor.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const run = (...flags) => spawnSync(process.execPath, [SERVER, ...flags], { encoding: "utf8" });

test("declares what it offers, and exits cleanly when told to", async () => {
  const editor = await Editor.start();
  expect(editor.initializeResult).toMatchObject({
    serverInfo: { name: "endian-language-server", version },
    capabilities: {
      hoverProvider: true,
      codeActionProvider: { codeActionKinds: ["quickfix", "source.fixAll.endian"] },
      diagnosticProvider: { identifier: "endian" },
    },
  });
  expect(await editor.stop()).toBe(0);
});

test("exits when the editor goes away", async () => {
  const editor = await Editor.start();
  await editor.waitFor("client/registerCapability");
  await editor.request("textDocument/diagnostic", { textDocument: { uri: "untitled:none" } });
  editor.process.stdin.end();
  expect(await editor.exited).toEqual([1, null]);
});

test("prints its version, and explains itself when run with no transport", () => {
  expect(run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("endian-language-server --stdio") });
});
