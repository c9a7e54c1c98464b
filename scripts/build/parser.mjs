// The bins carry their own TypeScript in dist/parser/. A project's copy may be version 7, which has no compiler API.
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { bundle, fromRoot, readFromDist, writeToDist } from "./bundle.mjs";

const STAMP = "parser/.inputs";
const TYPESCRIPT = /^typescript(?:\/lib\/tsserverlibrary)?$/;

export function redirect(...routes) {
  return {
    name: "redirect",
    setup(build) {
      for (const [filter, path] of routes) build.onResolve({ filter }, () => ({ path, external: true }));
    },
  };
}

/** An esbuild plugin for a bundle that sits beside the parser/ folder. */
export const useSharedParser = redirect(
  [/^@typescript-eslint\/parser$/, "./parser/index.cjs"],
  [TYPESCRIPT, "./parser/typescript.cjs"],
);

async function hashOfInputs() {
  const hash = createHash("sha256");
  for (const file of ["../../package-lock.json", "bundle.mjs", "licences.mjs", "parser.mjs"]) {
    hash.update(await readFile(fileURLToPath(new URL(file, import.meta.url))));
  }
  return hash.digest("hex");
}

// TypeScript looks for its standard library beside the file that it runs from.
async function copyStandardLibrary() {
  const folder = fromRoot("node_modules/typescript/lib");
  for (const name of await readdir(folder)) {
    if (/^lib\..*d\.ts$/.test(name)) await writeToDist(`parser/${name}`, await readFile(`${folder}/${name}`));
  }
}

export async function buildParser() {
  const inputs = await hashOfInputs();
  if ((await readFromDist(STAMP))?.toString() === inputs) return;
  const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 500 };
  await Promise.all([
    bundle("parser/typescript.cjs", { entryPoints: ["typescript"], external: ["source-map-support"], ...compact }),
    bundle("parser/index.cjs", {
      entryPoints: ["@typescript-eslint/parser"],
      // Optional native back ends, which the bins never turn on.
      external: ["@typescript/native", "tsrs"],
      plugins: [redirect([TYPESCRIPT, "./typescript.cjs"])],
      ...compact,
    }),
    copyStandardLibrary(),
  ]);
  await writeToDist(STAMP, inputs);
}
