import path from "node:path";
import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import type * as EslintScope from "eslint-scope";
import { type Analysis, analysisOf } from "../../file";
import { JAVASCRIPT, TYPESCRIPT } from "../../knowledge/file-extensions";
import { linkParents } from "../../syntax/walk";

export interface Parsed {
  ast: SourceCode["ast"];
  scopeManager?: unknown;
  visitorKeys?: SourceCode["visitorKeys"];
}

export interface Parser {
  parse?: (text: string, options: object) => Parsed["ast"];
  parseForESLint?: (text: string, options: object) => Parsed;
}

/** What a host lends to read other files with. The plugin brings no parser of its own. */
export interface Lent {
  parser: Parser;
  parserOptions: Record<string, unknown>;
  SourceCode: new (parsed: Parsed & { text: string }) => SourceCode;
}

/** The options that say how to parse. Those that ask for type information would start a compiler. */
const PASSED_OPTIONS = ["parser", "requireConfigFile", "babelOptions", "tsconfigRootDir"];

const OPTIONS = {
  ecmaVersion: "latest",
  range: true,
  loc: true,
  tokens: true,
  comment: true,
  eslintVisitorKeys: true,
  eslintScopeManager: true,
  jsDocParsingMode: "none",
  // Otherwise typescript-eslint would count this parse, and give the file no types when its own turn comes.
  disallowAutomaticSingleRunInference: true,
};

export function isParsable(file: string): boolean {
  const extension = path.extname(file);
  return JAVASCRIPT.includes(extension) || TYPESCRIPT.includes(extension) || extension === ".json";
}

/** Undefined for a file that the parser cannot read. */
export function parse(lent: Lent, file: string, contents: string): Analysis | undefined {
  const script = contents.replace(/^\uFEFF/, "").replace(/^#!/, "//");
  const [text, filePath] = file.endsWith(".json") ? [`module.exports = ${script}`, `${file}.js`] : [script, file];
  const passed = Object.entries(lent.parserOptions).filter(([name]) => PASSED_OPTIONS.includes(name));
  const ecmaFeatures = { jsx: !file.endsWith("ts") };
  for (const sourceType of ["module", "commonjs"]) {
    try {
      return analyse(lent, text, { ...Object.fromEntries(passed), ...OPTIONS, ecmaFeatures, sourceType, filePath });
    } catch {
      // Only a script may hold `010` or `with`, so that is tried next.
    }
  }
  return undefined;
}

function analyse({ parser, SourceCode }: Lent, text: string, options: object): Analysis | undefined {
  const { ast, scopeManager, visitorKeys } = parser.parseForESLint?.(text, options) ?? {
    ast: parser.parse?.(text, options),
  };
  if (!ast) return undefined;
  const scopes = scopeManager ?? scopesOf(ast, visitorKeys, ast.sourceType === "module" ? "module" : "commonjs");
  const sourceCode = new SourceCode({ text, ast, visitorKeys, scopeManager: scopes });
  linkParents(ast, sourceCode.visitorKeys);
  return analysisOf(sourceCode);
}

export function scopesOf(
  ast: Parsed["ast"],
  visitorKeys: Parsed["visitorKeys"],
  sourceType: "module" | "commonjs",
): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs never need it
  const { analyze } = require("eslint-scope") as typeof EslintScope;
  return analyze(ast as Parameters<typeof analyze>[0], {
    // Every edition from 2015 on has the same scopes.
    ecmaVersion: 2022,
    sourceType,
    ignoreEval: true,
    childVisitorKeys: visitorKeys as Record<string, string[]> | undefined,
  });
}
