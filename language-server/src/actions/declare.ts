import { type CodeAction, CodeActionKind, type Range } from "vscode-languageserver";
import type { Client } from "../client";
import type { Inspection } from "../inspections";
import { changeTo } from "./changes";

export const DECLARE_KIND = CodeActionKind.RefactorRewrite;

/** Writes a `@layout` tag from what the function at the cursor does now. */
export async function declaringActions(inspection: Inspection, range: Range, client: Client): Promise<CodeAction[]> {
  const { document } = inspection;
  const change = await inspection.ask("declaring", { offset: document.offsetAt(range.start) });
  return change ? [{ title: "Declare this layout", kind: DECLARE_KIND, ...changeTo(document, change, client) }] : [];
}
