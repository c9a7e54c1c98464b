// Usage: node vscode-extension/package.mjs [output.vsix]
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { fromRoot } from "../scripts/build/bundle.mjs";
import { stageExtension } from "./stage.mjs";

const { version } = JSON.parse(await readFile(fromRoot("package.json"), "utf8"));
const packagePath = path.resolve(process.argv[2] ?? fromRoot(`endian-${version}.vsix`));
const folder = await mkdtemp(path.join(tmpdir(), "endian-vsix-"));

try {
  await stageExtension(folder);
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  await rm(folder, { recursive: true });
}
