// The files that `endian-lint --vendor` copies: the helpers that fixes call, and what they need, from the runtime's source.
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { fromRoot, readFromDist, writeToDist } from "./bundle.mjs";

const STAMP = "vendored/.inputs";
const SHARED_FOLDERS = ["", "scalars/", "arrays/"];
const HELPER_MODULES = [
  "scalars/read.ts",
  "scalars/write.ts",
  "scalars/data-view.ts",
  "scalars/any-width.ts",
  "scalars/join.ts",
  "arrays/read.ts",
  "arrays/shared.ts",
  "arrays/write.ts",
];

async function readSources() {
  const sources = new Map();
  for (const folder of SHARED_FOLDERS) {
    for (const name of (await readdir(fromRoot("runtime/src", folder))).sort()) {
      if (name.endsWith(".ts"))
        sources.set(folder + name, await readFile(fromRoot("runtime/src", folder, name), "utf8"));
    }
  }
  return sources;
}

async function preamble() {
  const licence = (await readFile(fromRoot("runtime/LICENSE"), "utf8")).trim();
  const comment = licence.replace(/^/gm, " * ").replace(/ +$/gm, "");
  // The user's own lint rules and compiler options are not ours to meet. Callers still get the types.
  return `/* eslint-disable */\n// @ts-nocheck\n\n/*\n${comment}\n */\n\n`;
}

export async function buildVendored() {
  const sources = await readSources();
  const scripts = ["vendored.mjs", "single-file.mjs"].map((name) => readFile(fromRoot("scripts/build", name), "utf8"));
  const inputs = createHash("sha256")
    .update(JSON.stringify([...sources, await Promise.all(scripts)]))
    .digest("hex");
  if ((await readFromDist(STAMP))?.toString() === inputs) return;

  const { asSingleFiles } = await import("./single-file.mjs");
  const { format } = await import("prettier");
  for (const [name, code] of Object.entries(asSingleFiles(sources, HELPER_MODULES))) {
    const text = await format((await preamble()) + code, { filepath: name, printWidth: 120 });
    await writeToDist(`vendored/${name}`, text);
  }
  await writeToDist(STAMP, inputs);
}
