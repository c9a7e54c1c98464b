// What vendored copies are made of: the helpers and the fields, and what they need, from the runtime's source.
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { fromRoot, readFromDist, writeToDist } from "./bundle.mjs";

const STAMP = "vendored/.inputs";
const SHARED_FOLDERS = ["", "scalars/", "arrays/", "records/", "streams/"];
const SCRIPTS = ["vendored.mjs", "single-file.mjs", "as-javascript.mjs", "es2018.mjs"];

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

export async function buildVendored() {
  const sources = await readSources();
  const licence = (await readFile(fromRoot("runtime/LICENSE"), "utf8")).trim();
  const scripts = await Promise.all(SCRIPTS.map((name) => readFile(fromRoot("scripts/build", name), "utf8")));
  const inputs = createHash("sha256")
    .update(JSON.stringify([...sources, licence, scripts]))
    .digest("hex");
  if ((await readFromDist(STAMP))?.toString() === inputs) return;

  const { catalogueOf } = await import("./single-file.mjs");
  const { format } = await import("prettier");
  const formatted = async (code, parser) => (await format(code, { parser, printWidth: 120 })).trim();
  const declarations = await Promise.all(
    catalogueOf(sources).map(async (declaration) => ({
      ...declaration,
      checked: await formatted(declaration.checked, "typescript"),
      typescript: await formatted(declaration.typescript, "typescript"),
      javascript: await formatted(declaration.javascript, "babel"),
    })),
  );
  await writeToDist("vendored/catalogue.json", JSON.stringify({ licence, declarations }));
  await writeToDist(STAMP, inputs);
}
