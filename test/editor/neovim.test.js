import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { SERVER } from "../language-server/support/editor.js";
import {
  configOf,
  MANIFEST_WITH_RUNTIME,
  NEGATIVE_LENGTH,
  SHIFT_ONLY,
  workspaceForTest,
} from "../language-server/support/fixtures.js";
import { condaInstall } from "./conda.js";

const SCRIPT = fileURLToPath(new URL("neovim.lua", import.meta.url));
const PREFIX = fileURLToPath(new URL("../../.cache/neovim-0.11", import.meta.url));
const NEOVIM_11 = path.join(PREFIX, "bin/nvim");

beforeAll(() => {
  if (!existsSync(NEOVIM_11)) condaInstall("nvim=0.11", PREFIX);
});

describe.each([
  ["the system's Neovim", "nvim"],
  ["Neovim 0.11", NEOVIM_11],
])("%s", (_, program) => {
  function play(SCENE, workspace) {
    const RESULT = workspace.path("result.json");
    execFileSync(
      program,
      ["--headless", "-u", "NONE", "-i", "NONE", "-n", "a.js", "-c", "lua dofile(vim.env.SCRIPT)"],
      {
        cwd: workspace.root,
        env: { PATH: process.env.PATH, HOME: workspace.root, SCRIPT, SCENE, SERVER, RESULT },
        stdio: "pipe",
        timeout: 170_000,
      },
    );
    return JSON.parse(readFileSync(RESULT, "utf8"));
  }

  test("gets a diagnostic, a hover and a fix", () => {
    // The emoji puts Neovim's byte columns out of step with the protocol's.
    const text = NEGATIVE_LENGTH.replace("return", "/* 😀 */ return");
    expect(play("fix", workspaceForTest({ "package.json": MANIFEST_WITH_RUNTIME, "a.js": text }))).toEqual({
      codes: ["endian/no-shift-overflow"],
      line: 2,
      hover: expect.stringMatching(/big-endian/i),
      text: expect.stringMatching(
        /^import \{ readUint32BE \} from "endian-runtime";\n[^]*😀 \*\/ return new ArrayBuffer\(readUint32BE\(/,
      ),
    });
  });

  test("follows an import that changes on the disk, and in another window", () => {
    const workspace = workspaceForTest({
      "package.json": "{}",
      "a.js": `import { bytes } from "./data.js"; export const word = (bytes[0] << 8) | bytes[1];`,
      "data.js": "export const bytes = new Int8Array(globalThis.buffer);",
    });
    const sign = ["endian/no-unmasked-signed-byte"];
    expect(play("import", workspace)).toEqual([sign, [], sign]);
  });

  test("asks whether to run a config, and not again in the next session", () => {
    const files = { "package.json": "{}", "eslint.config.mjs": configOf(SHIFT_ONLY), "a.js": NEGATIVE_LENGTH };
    const workspace = workspaceForTest(files).install("eslint-plugin-endian");
    expect([play("trust", workspace), play("trust", workspace)]).toEqual([1, 0]);
  });
});
