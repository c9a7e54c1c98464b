import type { CodeAction, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Addition } from "../../../eslint-plugin/src/standalone/vendoring/grow";
import type { Client } from "../client";
import { minimalEdits } from "../minimal-edits";
import { COMMANDS } from "../protocol";
import { rangeIn, type Replacement } from "../spans";

export interface Change extends Replacement {
  /** What it starts to import, where that is a dev dependency. */
  devDependency?: string;
  /** What the vendored copy must gain for it. */
  addition?: Addition;
}

export function additionOf(copy: string | undefined, helpers: readonly string[] = []): Addition | undefined {
  return copy !== undefined && helpers.length > 0 ? { copy, helpers: [...new Set(helpers)] } : undefined;
}

/** The part of a code action that makes a change, in a form that cannot land on a later version of the document. */
export function changeTo(document: TextDocument, change: Change, client: Client): Pick<CodeAction, "edit" | "command"> {
  const { uri, version } = document;
  const { devDependency, addition } = change;
  const edits = textEdits(document, change);
  const command = (target: object) => ({ title: "Apply", command: COMMANDS.applyEdits, arguments: [target] });
  const carriesEdit = client.takesActionLiterals && (client.checksEditVersions || !client.appliesEdits);
  if (!carriesEdit) return { command: command({ uri, version, edits, devDependency, addition }) };
  // An editor runs the command after the edit, which is how the server learns that this action was chosen.
  return {
    edit: workspaceEdit(client, document, edits),
    ...((devDependency ?? addition) && { command: command({ uri, devDependency, addition }) }),
  };
}

export function textEdits(document: TextDocument, replacement: Replacement): TextEdit[] {
  const edits = minimalEdits(document.getText(), replacement);
  return edits.map((edit) => ({ range: rangeIn(document, edit), newText: edit.text }));
}

export function workspaceEdit(
  client: Client,
  { uri, version }: { uri: string; version: number },
  edits: TextEdit[],
): WorkspaceEdit {
  if (client.checksEditVersions) return { documentChanges: [{ textDocument: { uri, version }, edits }] };
  return { changes: { [uri]: edits } };
}
