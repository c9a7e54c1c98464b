import { createVSIX } from "@vscode/vsce";

const MANIFEST = {
  name: "eslint-double",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "^1.100.0" },
  main: "extension.js",
  files: ["extension.js"],
  activationEvents: ["onLanguage:javascript"],
  contributes: { commands: [{ command: "double.toggle", title: "Toggle the ESLint warning" }] },
};

const SOURCE = `const vscode = require("vscode");
exports.activate = () => {
  const collection = vscode.languages.createDiagnosticCollection("eslint");
  vscode.commands.registerCommand("double.toggle", () => {
    const { uri } = vscode.window.activeTextEditor.document;
    const warning = new vscode.Diagnostic(new vscode.Range(0, 0, 0, 6), "From ESLint", vscode.DiagnosticSeverity.Warning);
    Object.assign(warning, { source: "eslint", code: "endian/no-shift-overflow" });
    collection.set(uri, collection.get(uri)?.length ? [] : [warning]);
  });
};`;

/** The ESLint extension is not on npm. This one labels a diagnostic in the same way, on command. */
export function packageEslintDouble(folder) {
  return packageExtension(folder, {}, SOURCE);
}

export async function packageExtension(folder, manifest, source) {
  folder.write("package.json", JSON.stringify({ ...MANIFEST, ...manifest }));
  folder.write("extension.js", source);
  const packagePath = folder.path("double.vsix");
  await createVSIX({
    cwd: folder.root,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  return packagePath;
}
