import { displayPath } from "../files/paths";
import { type FileReport, hasPosition, type Message } from "../report";
import { printable } from "../terminal";
import { sourceRoot } from "./source-root";
import { summarise } from "./summary";

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function rangeOf(message: Message): Record<string, number> {
  if (!hasPosition(message)) return {};
  const { line, column, endLine = line, endColumn = column } = message;
  // GitHub takes columns only for a range within one line.
  return endLine === line ? { line, col: column, endColumn } : { line, endLine };
}

function annotation(file: string, message: Message): string {
  const properties = Object.entries<string | number>({
    file,
    ...rangeOf(message),
    title: message.ruleId ?? "endian-lint",
  });
  const list = properties.map(([name, value]) => `${name}=${escapeProperty(String(value))}`).join(",");
  // A step shows ten annotations. Of the rest only the message is logged.
  const place = hasPosition(message) ? `${file}:${message.line}:${message.column}` : file;
  const text = `${place}: ${message.message}${message.ruleId === null ? "" : ` (${message.ruleId})`}`;
  return `::${message.severity === 2 ? "error" : "warning"} ${list}::${escapeData(text)}\n`;
}

export function formatGithub(reports: FileReport[]): string {
  const root = sourceRoot();
  const annotations = reports.flatMap(({ path, messages }) =>
    messages.map((message) => annotation(displayPath(path, root), message)),
  );
  return `${annotations.join("")}${summarise(reports)}\n`;
}
