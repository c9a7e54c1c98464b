// What the real TypeScript and Node make of a specifier, and what the plugin does.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { resolve } from "../../../../eslint-plugin/src/analysis/program/imports/resolve.ts";
import { lookAgain } from "../../../../eslint-plugin/src/analysis/program/imports/stamps.ts";

function nameIn(project, file) {
  if (!file) return undefined;
  return path.relative(project.root, fs.existsSync(file) ? fs.realpathSync(file) : file).replaceAll(path.sep, "/");
}

export function byPlugin(project, { entry, specifier, by }, wanted = "code") {
  lookAgain();
  return nameIn(project, resolve(project.path(entry), { specifier, by }, wanted).path);
}

/** The options of the config, or of a project that it refers to, whichever includes the file. */
function optionsFor(file, config) {
  const parsed = ts.getParsedCommandLineOfConfigFile(
    config,
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
  );
  if (parsed.fileNames.some((name) => path.resolve(name) === file)) return parsed.options;
  return parsed.projectReferences?.map((to) => optionsFor(file, ts.resolveProjectReferencePath(to))).find(Boolean);
}

export function byTypeScript(project, { entry, specifier, by, config = "tsconfig.json" }) {
  const file = project.path(entry);
  const options = optionsFor(file, project.path(config));
  const text = by ? `import${by === "require" ? " m = require" : ""}("${specifier}")` : `import "${specifier}"`;
  const impliedNodeFormat = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options);
  const source = ts.createSourceFile(file, text, { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat }, true);
  const literalIn = (node) => (ts.isStringLiteral(node) ? node : ts.forEachChild(node, literalIn));
  const mode = ts.getModeForUsageLocation(source, literalIn(source), options);
  const { resolvedModule } = ts.resolveModuleName(specifier, file, options, ts.sys, undefined, undefined, mode);
  return nameIn(project, resolvedModule?.resolvedFileName);
}

const ASK_NODE = `
  import fs from "node:fs";
  import { createRequire } from "node:module";
  import { fileURLToPath, pathToFileURL } from "node:url";
  const answers = JSON.parse(fs.readFileSync(0, "utf8")).map(({ file, specifier, by }) => {
    try {
      const found = by === "require"
        ? createRequire(file).resolve(specifier)
        : fileURLToPath(import.meta.resolve(specifier, pathToFileURL(file).href));
      return fs.statSync(found).isFile() ? found : null;
    } catch {
      return null;
    }
  });
  console.log(JSON.stringify(answers));`;

/** One process answers all the requests, each of which names its project. */
export function byNode(requests) {
  const input = JSON.stringify(
    requests.map(({ project, entry, specifier, by }) => ({
      file: fs.realpathSync(project.path(entry)),
      specifier,
      by,
    })),
  );
  const args = ["--experimental-import-meta-resolve", "--no-warnings", "--input-type=module", "--eval", ASK_NODE];
  const answers = JSON.parse(execFileSync(process.execPath, args, { input, encoding: "utf8" }));
  return answers.map((file, index) => nameIn(requests[index].project, file));
}
