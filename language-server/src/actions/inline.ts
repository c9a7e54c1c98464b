import type { InlineRemedy } from "../../../eslint-plugin/src/fixes/inline-remedies";
import { inlineText } from "../../../eslint-plugin/src/standalone/vendoring/copy-text";
import { bomLength, type Replacement } from "../spans";

export function inlineTitle({ helpers }: InlineRemedy): string {
  const names = new Intl.ListFormat("en-GB").format(helpers.map(({ helper }) => helper));
  return helpers.every(({ isInFile }) => isInFile) ? `Use ${names}` : `Use ${names}, copied into this file`;
}

/** The remedy, and at the end of the file the helpers that it calls. */
export function inlineChange({ edit, helpers }: InlineRemedy, text: string, isTypeScript: boolean): Replacement {
  const [start, end] = [edit.range[0] + bomLength(text), edit.range[1] + bomLength(text)];
  const blocks = helpers.filter(({ isInFile }) => !isInFile).map((helper) => `\n${inlineText(helper, isTypeScript)}`);
  if (blocks.length === 0) return { start, end, text: edit.text };
  const added = (text.endsWith("\n") ? "" : "\n") + blocks.join("");
  const newline = /\r?\n/.exec(text)?.[0] ?? "\n";
  return { start, end: text.length, text: edit.text + text.slice(end) + added.replaceAll("\n", newline) };
}
