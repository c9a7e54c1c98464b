import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";

function parseDeclarations(path) {
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(path, "utf8"), {
    fileName: path,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) {
    throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n")}`);
  }
  return ts.createSourceFile(path, outputText, ts.ScriptTarget.Latest, true);
}

function linkedPath(statement) {
  const importer = statement.getSourceFile().fileName;
  return resolve(dirname(importer), statement.moduleSpecifier.text.replace(/\.js$/, ".ts"));
}

function reachableFiles(path, files = new Map()) {
  if (files.has(path)) return files;
  const file = parseDeclarations(path);
  files.set(path, file);
  for (const link of file.statements.filter((statement) => statement.moduleSpecifier)) {
    reachableFiles(linkedPath(link), files);
  }
  return files;
}

const isDeclaration = (statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement);
const isExported = (statement) => statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
const nameOf = (statement) => (statement.declarationList?.declarations[0] ?? statement).name.text;

function withoutExportKeyword(statement) {
  const comments = statement.getFullText().slice(0, statement.getLeadingTriviaWidth());
  return comments + statement.getText().replace(/^export /, "");
}

function reexportedNames(link, files) {
  if (link.exportClause) return link.exportClause.elements.map((element) => element.getText());
  return files.get(linkedPath(link)).statements.filter(isExported).map(nameOf);
}

/**
 * One file with no imports can serve as both `.d.ts` and `.d.cts`.
 * The entry must hold only re-exports, and top-level names must be unique across the modules.
 */
export function bundleDeclarations(entry) {
  const files = reachableFiles(entry);
  const declarations = [...files.values()].flatMap((file) => file.statements.filter(isDeclaration));
  const names = new Set(files.get(entry).statements.flatMap((link) => reexportedNames(link, files)));
  const body = declarations.map((statement) => withoutExportKeyword(statement).trim()).join("\n");
  return `${body}\nexport {\n${[...names].map((name) => `    ${name},\n`).join("")}};\n`;
}
