import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ErrorCodes } from "vscode-languageserver";
import { Editor, SERVER } from "./support/editor.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const run = (...flags) => spawnSync(process.execPath, [SERVER, ...flags], { encoding: "utf8" });

test("declares what it offers, refuses requests after shutdown, and exits cleanly", async () => {
  const editor = await Editor.start();
  expect(editor.initializeResult).toMatchObject({
    serverInfo: { name: "endian-language-server", version },
    capabilities: {
      hoverProvider: true,
      inlayHintProvider: true,
      codeActionProvider: { codeActionKinds: ["quickfix", "refactor.rewrite", "source.fixAll.endian"] },
      diagnosticProvider: { identifier: "endian" },
    },
  });
  await editor.request("shutdown");
  await editor.open("untitled:late", "new DataView(b).getUint16(0);");
  await expect(editor.hover("untitled:late", "getUint16")).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await editor.notify("exit");
  expect(await editor.exited).toEqual([0, null]);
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
