import type { Linter } from "eslint";
import { type Parsed, type Parser, scopesOf } from "../analysis/program/imports/parse";
import { linkParents } from "../analysis/syntax/walk";
import { parser } from "../standalone/parser";

function parseForESLint(text: string, options: object): Parsed {
  const parsed = (parser as Required<Parser>).parseForESLint(text, options);
  const { ast, visitorKeys = {} } = parsed;
  linkParents(ast, visitorKeys);
  const scopeManager = parsed.scopeManager ?? scopesOf(ast, visitorKeys, "module");
  return { ...parsed, scopeManager, visitorKeys: { ...visitorKeys, Program: [] } };
}

/**
 * The bundled parser, for a run in which only our rules are on. They listen to no node, so ESLint is told that a program
 * has no children, which spares it a walk and the code paths: a quarter of its own time.
 */
export const untraversedParser = { meta: parser.meta, parseForESLint } as Linter.Parser;
