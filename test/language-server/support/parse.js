import { Linter } from "eslint";
import { parser } from "../../../eslint-plugin/src/standalone/parser";

/** ESLint's view of a text, or null if it does not parse. */
export function parse(text, filename = "sample.js") {
  const linter = new Linter();
  linter.verify(text, { files: ["*.{js,ts}"], languageOptions: { parser } }, filename);
  return linter.getSourceCode();
}
