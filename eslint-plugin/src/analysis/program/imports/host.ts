// What ESLint's rules, the command line and the language server need in order to follow imports.
import path from "node:path";
import type { Analysis } from "../../file";
import { Importer, importerOf } from "./modules";
import type { Lent } from "./parse";
import { lookAgain } from "./stamps";

export { realPathOf, stampOf, supplyUnsavedText } from "./stamps";

interface Context {
  physicalFilename: string;
  cwd: string;
  languageOptions?: { parser?: unknown; parserOptions?: unknown };
}

// A project's own copy of the plugin and the server's may both analyse one tree.
const DEPENDENCIES = Symbol.for("eslint-plugin-endian.dependencies");

interface Linted {
  ast: object & { [DEPENDENCIES]?: (() => string[])[] };
}

/** Lets the analysis of a file read the files that it imports, as they are now. Without this, imports are unknown. */
export function lendParser(file: Analysis, context: Context): void {
  const holder = importerOf(file);
  if (holder.importer) return;
  const { parser, parserOptions = {} } = context.languageOptions ?? {};
  const { physicalFilename: name } = context;
  holder.path = path.isAbsolute(name) ? name : path.resolve(context.cwd, name);
  lookAgain();
  if (!parser) return;
  const lent = { parser, parserOptions, SourceCode: file.sourceCode.constructor } as Lent;
  const importer = new Importer(holder.path, lent);
  holder.importer = importer;

  const { ast }: Linted = file.sourceCode;
  if (!ast[DEPENDENCIES]) Object.defineProperty(ast, DEPENDENCIES, { value: [] });
  ast[DEPENDENCIES]?.push(() => importer.allInputs().flatMap(({ paths }) => [...paths]));
}

/** The files and folders that the analysis has depended on so far, including those that it looked for in vain. */
export function dependenciesOf({ ast }: Linted): string[] {
  return [...new Set(ast[DEPENDENCIES]?.flatMap((list) => list()))].sort();
}
