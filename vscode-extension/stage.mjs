import { copyFile, cp, mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { build } from "esbuild";
import { fromRoot } from "../scripts/build/bundle.mjs";
import { licenceNotices } from "../scripts/build/licences.mjs";
import { buildParser, useSharedParser } from "../scripts/build/parser.mjs";
import { buildRunner, RUNNER_FILES } from "../scripts/build/runner.mjs";
import { buildVendored } from "../scripts/build/vendored.mjs";

const PARSER_FILES = ["index.cjs", "typescript.cjs"].flatMap((name) => [name, `${name}.LICENSE.txt`]);

/** Fills a folder with the extension as it is installed. It needs nothing from outside that folder. */
export async function stageExtension(folder, { imagesUrl } = {}) {
  await mkdir(path.join(folder, "server/parser"), { recursive: true });
  await Promise.all([
    bundleInto(path.join(folder, "extension.cjs"), "vscode-extension/src/extension.ts", ["vscode"]),
    // ESLint names jiti for TypeScript configs, but the server loads those with the project's own copy.
    bundleInto(path.join(folder, "server/main.cjs"), "language-server/src/main.ts", ["jiti"]),
    copyVendored(path.join(folder, "server/vendored")),
    buildWebview(path.join(folder, "webview")),
    cp(fromRoot("docs"), path.join(folder, "docs"), { recursive: true }),
    copyFile(fromRoot("vscode-extension/icon.png"), path.join(folder, "icon.png")),
    copyParser(path.join(folder, "server/parser")),
    copyRunner(path.join(folder, "server")),
    writeManifest(folder),
    writePage(folder, imagesUrl),
    copyFile(fromRoot("LICENSE"), path.join(folder, "LICENSE.txt")),
  ]);
}

async function bundleInto(outfile, entry, external) {
  const { metafile } = await build({
    absWorkingDir: fromRoot(),
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    target: "node20.19",
    format: "cjs",
    mainFields: ["module", "main"],
    define: { "import.meta.filename": "__filename" },
    external,
    plugins: [useSharedParser],
    legalComments: "none",
    logLevel: "error",
    metafile: true,
  });
  const inlined = Object.keys(metafile.inputs).map((input) => fromRoot(input));
  await writeFile(`${outfile}.LICENSE.txt`, await licenceNotices(inlined));
}

async function buildWebview(outdir) {
  const entryPoints = ["main.ts", "style.css"].map((name) => fromRoot("vscode-extension/webview", name));
  await build({ entryPoints, outdir, bundle: true, format: "iife", logLevel: "error" });
}

async function copyVendored(folder) {
  await buildVendored();
  await cp(fromRoot("dist/vendored"), folder, { recursive: true });
}

async function copyParser(folder) {
  await buildParser();
  await Promise.all(PARSER_FILES.map((name) => copyFile(fromRoot("dist/parser", name), path.join(folder, name))));
}

async function copyRunner(folder) {
  await buildRunner();
  const names = Object.keys(RUNNER_FILES).flatMap((name) => [name, `${name}.LICENSE.txt`]);
  await Promise.all(names.map((name) => copyFile(fromRoot("dist", name), path.join(folder, name))));
}

/** VS Code shows a page's pictures only over HTTPS, so they are left out unless docs/images is published somewhere. */
async function writePage(folder, imagesUrl) {
  const source = await readFile(fromRoot("vscode-extension/README.md"), "utf8");
  const page = source.replace(/^(!\[.*\])\(\.\.\/docs\/images\/(.+)\)\n\n/gm, (_, caption, name) =>
    imagesUrl ? `${caption}(${imagesUrl.replace(/\/$/, "")}/${name})\n\n` : "",
  );
  await writeFile(path.join(folder, "README.md"), page);
}

async function writeManifest(folder) {
  const [manifest, { version }] = await Promise.all(
    ["vscode-extension/package.json", "package.json"].map(async (file) => JSON.parse(await readFile(fromRoot(file)))),
  );
  const files = ["extension.cjs*", "server", "webview", "docs", "icon.png", "README.md", "LICENSE.txt"];
  await writeFile(path.join(folder, "package.json"), JSON.stringify({ ...manifest, version, files }, undefined, 2));
}
