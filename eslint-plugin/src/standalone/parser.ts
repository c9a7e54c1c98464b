import type { Linter } from "eslint";
import * as espree from "espree";
import type * as TypeScriptParser from "@typescript-eslint/parser";

type Options = TypeScriptParser.ParserOptions;
type ParseError = Error & { index?: number };

const JAVASCRIPT_FILE = /\.(?:[cm]?js|jsx)$/i;

function parseWithTypeScript(text: string, options: Options): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading TypeScript doubles the start-up time, and parsing is synchronous
  const { parseForESLint } = require("@typescript-eslint/parser") as typeof TypeScriptParser;
  return parseForESLint(text, { sourceType: "module", ...options });
}

function parseWithEspree(text: string, sourceType: "module" | "commonjs"): unknown {
  const detail = { range: true, loc: true, tokens: true, comment: true };
  const ast = espree.parse(text, { ecmaVersion: "latest", sourceType, ecmaFeatures: { jsx: true }, ...detail });
  return { ast, visitorKeys: espree.VisitorKeys };
}

/** Only a script may hold `010` or `with`, and only TypeScript reads decorators and type annotations. */
function parseJavaScript(text: string, options: Options): unknown {
  const errors: ParseError[] = [];
  for (const sourceType of ["module", "commonjs"] as const) {
    try {
      return parseWithEspree(text, sourceType);
    } catch (error) {
      errors.push(error as ParseError);
    }
  }
  try {
    return parseWithTypeScript(text, options);
  } catch (error) {
    // The dialect that got furthest is the one that the file is written in.
    throw [...errors, error as ParseError].reduce((best, next) =>
      (next.index ?? 0) > (best.index ?? 0) ? next : best,
    );
  }
}

function parseForESLint(text: string, options: Options = {}): unknown {
  const wantsTypes = Boolean(options.projectService) || Boolean(options.project) || Boolean(options.programs);
  const isJavaScript = JAVASCRIPT_FILE.test(options.filePath ?? "");
  return isJavaScript && !wantsTypes ? parseJavaScript(text, options) : parseWithTypeScript(text, options);
}

/** The parser that the bins use where a project names none. It reads JS, JSX, TS and TSX, as modules or scripts. */
export const parser = { meta: { name: "eslint-plugin-endian/parser" }, parseForESLint } as Linter.Parser;
