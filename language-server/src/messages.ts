import { type Connection, MessageType, ShowMessageNotification } from "vscode-languageserver";
import { withoutLinks } from "./protocol";

export function tellUser(connection: Connection, severity: "Info" | "Warning" | "Error", text: string): void {
  const message = withoutLinks(`Endian: ${text}`);
  void connection.sendNotification(ShowMessageNotification.type, { type: MessageType[severity], message });
}
