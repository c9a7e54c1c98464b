import { ErrorCodes, ResponseError, type CodeAction, type TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Client } from "../client";
import type { Session } from "../session";
import { rangeIn, type Replacement } from "../spans";
import { fixAll } from "./fix-all";
import { minimalEdits } from "./minimal-edits";

/** Each takes one `Target`, and does nothing once the document has moved past the target's version. */
export const COMMANDS = { applyEdits: "endian.applyEdits", applyAllFixes: "endian.applyAllFixes" };

interface Target {
  uri: string;
  version?: number;
  edits?: TextEdit[];
}

export function provideCommands(session: Session): void {
  const { connection, client, documents } = session;
  connection.onExecuteCommand(async ({ command, arguments: [target] = [] }) => {
    if (!Object.values(COMMANDS).includes(command) || !isTarget(target)) {
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `Cannot run ${command}: expected a command of this server and a { uri }.`,
      );
    }
    const { uri } = target;
    const version = target.version ?? documents.get(uri)?.version;
    const isCurrent = () => documents.get(uri)?.version === version;
    if (version === undefined || !isCurrent()) return;
    const edits = command === COMMANDS.applyEdits ? target.edits : await editsToFixAll(session, uri);
    if (edits && isCurrent()) await connection.workspace.applyEdit(workspaceEdit(client, { uri, version }, edits));
  });
}

function isTarget(value: unknown): value is Target {
  return typeof (value as Partial<Target> | null | undefined)?.uri === "string";
}

async function editsToFixAll({ inspections }: Session, uri: string): Promise<TextEdit[] | undefined> {
  const inspection = await inspections.of(uri);
  const fixed = inspection && (await fixAll(inspection, () => !inspections.isCurrent(inspection)));
  return fixed && textEdits(inspection.document, fixed);
}

/** The part of a code action that makes a change, in a form that cannot land on a later version of the document. */
export function changeTo(
  document: TextDocument,
  replacement: Replacement,
  client: Client,
): Pick<CodeAction, "edit" | "command"> {
  const { uri, version } = document;
  const edits = textEdits(document, replacement);
  if (client.checksEditVersions || !client.appliesEdits) return { edit: workspaceEdit(client, document, edits) };
  return { command: { title: "Apply", command: COMMANDS.applyEdits, arguments: [{ uri, version, edits }] } };
}

function textEdits(document: TextDocument, replacement: Replacement): TextEdit[] {
  const edits = minimalEdits(document.getText(), replacement);
  return edits.map((edit) => ({ range: rangeIn(document, edit), newText: edit.text }));
}

function workspaceEdit(
  client: Client,
  { uri, version }: { uri: string; version: number },
  edits: TextEdit[],
): WorkspaceEdit {
  if (client.checksEditVersions) return { documentChanges: [{ textDocument: { uri, version }, edits }] };
  return { changes: { [uri]: edits } };
}
