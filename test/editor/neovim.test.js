import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { SERVER } from "../language-server/support/editor.js";
import { MANIFEST_WITH_RUNTIME, NEGATIVE_LENGTH, workspaceForTest } from "../language-server/support/fixtures.js";

const SCRIPT = fileURLToPath(new URL("neovim.lua", import.meta.url));

test("Neovim gets a diagnostic, a hover and a fix", () => {
  // The emoji puts Neovim's byte columns out of step with the protocol's.
  const text = NEGATIVE_LENGTH.replace("return", "/* 😀 */ return");
  const workspace = workspaceForTest({ "package.json": MANIFEST_WITH_RUNTIME, "a.js": text });
  const RESULT = workspace.path("result.json");
  execFileSync("nvim", ["--headless", "-u", "NONE", "-i", "NONE", "-n", "a.js", "-c", "lua dofile(vim.env.SCRIPT)"], {
    cwd: workspace.root,
    env: { PATH: process.env.PATH, HOME: workspace.root, SCRIPT, SERVER, RESULT },
    stdio: "pipe",
    timeout: 170_000,
  });

  expect(JSON.parse(readFileSync(RESULT, "utf8"))).toEqual({
    code: "endian/no-shift-overflow",
    line: 2,
    hover: expect.stringMatching(/big-endian/i),
    text: expect.stringMatching(
      /^import \{ readUint32BE \} from "endian-runtime";\n[^]*😀 \*\/ return new ArrayBuffer\(readUint32BE\(/,
    ),
  });
});
