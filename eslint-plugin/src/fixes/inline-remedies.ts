import type { Analysis } from "../analysis/file";
import { inlineMark } from "./copy-header";
import { type Edit, mergeEdits, type Rewrite } from "./edits";
import { freeName } from "./import-text";

/** A remedy for a file that cannot import. It holds once the helpers have been written into the file itself. */
export interface InlineRemedy {
  edit: Edit;
  helpers: InlineHelper[];
}

export interface InlineHelper {
  helper: string;
  /** What the edit calls it. */
  name: string;
  isInFile: boolean;
}

function nameOfInlined({ sourceCode: { text } }: Analysis, helper: string): string | undefined {
  const start = text.indexOf(inlineMark(helper));
  return start < 0 ? undefined : /^function ([\w$]+)/m.exec(text.slice(start))?.[1];
}

export function inlineRemedy(file: Analysis, rewrite: Rewrite): InlineRemedy {
  const helpers = new Map<string, InlineHelper>();
  const edits = rewrite((helper) => {
    const inlined = nameOfInlined(file, helper);
    const name = inlined ?? freeName(file, helper);
    helpers.set(helper, { helper, name, isInFile: inlined !== undefined });
    return name;
  });
  return { edit: mergeEdits(file.sourceCode.text, edits), helpers: [...helpers.values()] };
}
