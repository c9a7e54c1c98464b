import type { Connection, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Client } from "./client";
import type { Inspections } from "./inspections";

/** What every feature of the server works with. */
export interface Session {
  connection: Connection;
  client: Client;
  documents: TextDocuments<TextDocument>;
  inspections: Inspections;
}
