import { expect, test } from "vitest";
import { codesOf, projectForTest, shareEditor } from "./support/fixtures.js";

const shared = shareEditor();
const baseFor = (folder) => JSON.stringify({ compilerOptions: { paths: { data: [`./${folder}/data.js`] } } });

test("a change to a config's base sends an import to another file", async () => {
  const { workspace, editor, check } = projectForTest(shared.editor, {
    "jsconfig.json": '{ "extends": "./base.json" }',
    "base.json": baseFor("unsigned"),
    "unsigned/data.js": "export const bytes = new Uint8Array(globalThis.buffer);",
    "signed/data.js": "export const bytes = new Int8Array(globalThis.buffer);",
  });
  const reader = 'import { bytes } from "data"; export const word = (bytes[0] << 8) | bytes[1];';
  expect(await check("a.js", reader)).toEqual([]);

  workspace.write("base.json", baseFor("signed"));
  await editor.tellOfChange(workspace.uri("base.json"));
  expect(codesOf(await editor.diagnostics(workspace.uri("a.js")))).toEqual(["endian/no-unmasked-signed-byte"]);
});
