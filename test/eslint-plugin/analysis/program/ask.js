import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { analysisOf } from "../../../../eslint-plugin/src/analysis/file.ts";
import { lendParser } from "../../../../eslint-plugin/src/analysis/program/imports/host.ts";
import { createProject } from "../../cli/project.js";

/** The answer for the argument of each `$(...)` in one file of a project. */
export function askIn(project, name, question, languageOptions = {}) {
  const answers = [];
  function create(context) {
    const file = analysisOf(context.sourceCode);
    lendParser(file, context);
    return { "CallExpression[callee.name='$']": (call) => answers.push(question(file, call.arguments[0])) };
  }
  const config = {
    files: ["**/*.*"],
    plugins: { probe: { rules: { ask: { create } } } },
    rules: { "probe/ask": "error" },
    languageOptions: { ...(name.endsWith(".ts") ? { parser: typescriptParser } : {}), ...languageOptions },
  };
  const [error] = new Linter({ cwd: project.root }).verify(project.read(name), config, project.path(name));
  if (error) throw new SyntaxError(error.message);
  return answers;
}

/** The answer for the first `$(...)` in the first of the files. */
export function askFirst(files, question) {
  return askIn(createProject(files), Object.keys(files)[0], question)[0];
}
