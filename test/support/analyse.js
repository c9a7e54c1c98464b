import { Linter } from "eslint";
import { analysisOf } from "../../eslint-plugin/src/analysis/file.ts";
import { pointOf, valueOf } from "../../eslint-plugin/src/analysis/graph/bodies.ts";
import { lendParser } from "../../eslint-plugin/src/analysis/program/imports/host.ts";
import { configFor } from "./lint.js";

/** Asks the analysis a question about each node that a selector matches. */
export function inspect(code, selector, question, filename = "file.js") {
  const answers = [];
  function create(context) {
    const file = analysisOf(context.sourceCode);
    lendParser(file, context);
    return { [selector]: (node) => answers.push(question(file, node)) };
  }
  const probe = { plugins: { probe: { rules: { ask: { create } } } }, rules: { "probe/ask": "error" } };
  const [error] = new Linter().verify(code, [configFor({ rules: [], filename }), probe], filename);
  if (error) throw new SyntaxError(error.message);
  return answers;
}

/** The answer for the argument of `$(...)`. Code that starts with `ts ` is TypeScript. */
export function ask(code, question) {
  const [source, filename] = code.startsWith("ts ") ? [code.slice(3), "file.ts"] : [code, "file.js"];
  return inspect(
    source,
    "CallExpression[callee.name='$']",
    (file, call) => question(file, call.arguments[0]),
    filename,
  )[0];
}

/** The same for a question about a value, and the point at which it is used. */
export function askOfValue(code, question) {
  return ask(code, (file, node) => question(valueOf(file, node), pointOf(file, node)));
}
