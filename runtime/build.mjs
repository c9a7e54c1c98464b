import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { bundleDeclarations } from "./build/declarations.mjs";

const root = import.meta.dirname;

// A rename is atomic, so a test that imports the runtime during a build never sees half a file.
function emit(name, contents) {
  const path = join(root, "dist", name);
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

// esbuild exports through getters, and TypeScript's CommonJS output looks a helper up on every call.
const PLAIN_EXPORTS = `module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });`;

async function bundle(entry, format) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    format,
    // Only for "node" does esbuild list the names of a CommonJS module where `import` can find them.
    platform: format === "cjs" ? "node" : "neutral",
    footer: format === "cjs" ? { js: PLAIN_EXPORTS } : {},
    target: "es2022",
    write: false,
  });
  return outputFiles[0].text;
}

mkdirSync(join(root, "dist"), { recursive: true });
for (const name of ["index", "compile"]) {
  const entry = join(root, `src/${name}.ts`);
  emit(`${name}.js`, await bundle(entry, "esm"));
  emit(`${name}.cjs`, await bundle(entry, "cjs"));
  const declarations = bundleDeclarations(entry);
  emit(`${name}.d.ts`, declarations);
  emit(`${name}.d.cts`, declarations);
}
