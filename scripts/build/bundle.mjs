import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { licenceNotices } from "./licences.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const SHEBANG = "#!/usr/bin/env node\n";
const PRELUDE = '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;';
/** From Node 22 on, this keeps ESLint and TypeScript compiled between the runs of a command. */
const COMPILE_CACHE = '\nrequire("node:module").enableCompileCache?.();';

export function fromRoot(...segments) {
  return path.join(root, ...segments);
}

export function readFromDist(name) {
  return readFile(fromRoot("dist", name)).catch((error) => {
    if (error.code !== "ENOENT") throw error;
  });
}

/** Renames into place, so that an editor or a test that is running from dist/ never loads half a file. */
export async function writeToDist(name, contents, mode = 0o644) {
  if ((await readFromDist(name))?.equals(Buffer.from(contents))) return;
  const file = fromRoot("dist", name);
  const draft = `${file}.${process.pid}.tmp`;
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(draft, contents, { mode });
  await rename(draft, file);
}

/** Less text loads faster. As a step of its own this keeps the top-level names, so that a stack trace still reads. */
async function shorten(code) {
  return (await transform(code, { minify: true, lineLimit: 200, target: "node20.19" })).code;
}

/** Writes one CommonJS file with everything but ESLint inlined, and beside it the licences of what was inlined. */
export async function bundle(name, { executable = false, shortened = false, external = [], ...options }) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    target: "node20.19",
    format: "cjs",
    mainFields: ["module", "main"],
    external: ["eslint", ...external],
    define: {
      "import.meta.url": "importMetaUrl",
      "import.meta.filename": "__filename",
      "import.meta.dirname": "__dirname",
    },
    banner: { js: executable ? PRELUDE + COMPILE_CACHE : PRELUDE },
    legalComments: "none",
    logLevel: "silent",
    metafile: true,
    write: false,
    ...options,
  });
  const code = shortened ? await shorten(outputFiles[0].text) : outputFiles[0].text;
  await writeToDist(name, executable && !code.startsWith("#!") ? SHEBANG + code : code, executable ? 0o755 : 0o644);
  const inlined = Object.keys(Object.values(metafile.outputs)[0].inputs).map((input) => fromRoot(input));
  await writeToDist(`${name}.LICENSE.txt`, await licenceNotices(inlined));
}
