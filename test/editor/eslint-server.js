import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { packageExtension } from "./eslint-double.js";

const PACKAGE = "vscode-langservers-extracted";
const VERSION = "4.10.0";
const ROOT = path.join(import.meta.dirname, "../..");
const FOLDER = path.join(ROOT, ".cache", `${PACKAGE}-${VERSION}`);
const SERVER = path.join(FOLDER, "node_modules", PACKAGE, "lib/eslint-language-server/eslintServer.js");

/** What the extension's own client tells its server about each file, with its default settings. */
const SETTINGS = {
  validate: "on",
  run: "onType",
  packageManager: "npm",
  useESLintClass: true,
  nodePath: null,
  experimental: {},
  problems: {},
  rulesCustomizations: [],
  onIgnoredFiles: "off",
  codeAction: { disableRuleComment: { enable: true, location: "separateLine" }, showDocumentation: { enable: true } },
  codeActionOnSave: { enable: false, mode: "all" },
};

const CLIENT = `
const { workspace } = require("vscode");
const { LanguageClient, TransportKind } = require("vscode-languageclient/node");
exports.activate = () => {
  const { uri, name } = workspace.workspaceFolders[0];
  const settings = { ...${JSON.stringify(SETTINGS)}, workspaceFolder: { uri: uri.toString(), name }, workingDirectory: { directory: uri.fsPath } };
  const options = {
    documentSelector: [{ scheme: "file", language: "javascript" }],
    diagnosticCollectionName: "eslint",
    middleware: { workspace: { configuration: ({ items }) => items.map(() => settings) } },
  };
  return new LanguageClient("eslint", "ESLint", { module: ${JSON.stringify(SERVER)}, transport: TransportKind.ipc }, options).start();
};`;

/** The ESLint extension is not on npm, but its language server is. This packages a client that starts that server. */
export function packageEslintServer(folder) {
  if (!existsSync(SERVER)) {
    mkdirSync(FOLDER, { recursive: true });
    const flags = ["--prefix", FOLDER, "--ignore-scripts", "--no-audit", "--no-fund"];
    execFileSync("npm", ["install", ...flags, `${PACKAGE}@${VERSION}`], { stdio: "pipe" });
  }
  const { outputFiles } = buildSync({
    stdin: { contents: CLIENT, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    external: ["vscode"],
    write: false,
  });
  return packageExtension(folder, { name: "eslint-server", contributes: {} }, outputFiles[0].text);
}
