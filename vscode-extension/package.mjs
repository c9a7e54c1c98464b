// Usage: node vscode-extension/package.mjs [output.vsix] [--images-url <where docs/images is published>]
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { fromRoot } from "../scripts/build/bundle.mjs";
import { stageExtension } from "./stage.mjs";

const { values, positionals } = parseArgs({ options: { "images-url": { type: "string" } }, allowPositionals: true });
const { version } = JSON.parse(await readFile(fromRoot("package.json"), "utf8"));
const packagePath = path.resolve(positionals[0] ?? fromRoot(`endian-${version}.vsix`));
const folder = await mkdtemp(path.join(tmpdir(), "endian-vsix-"));

try {
  await stageExtension(folder, { imagesUrl: values["images-url"] });
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  await rm(folder, { recursive: true });
}
