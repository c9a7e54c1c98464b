import picocolors from "picocolors";
import { displayPath } from "../files/paths";
import { exitCodeFor, type FileReport, hasPosition, type Message } from "../report";
import { printable, wantsColour } from "../terminal";
import { summarise } from "./summary";

type Colours = ReturnType<typeof picocolors.createColors>;

function positionOf(message: Message): string {
  return hasPosition(message) ? `${message.line}:${message.column}` : "";
}

function formatFile({ path, messages }: FileReport, colours: Colours): string {
  const width = messages.reduce((widest, message) => Math.max(widest, positionOf(message).length), 0);
  const rows = messages.map((message) => {
    const cells = [
      width > 0 && colours.dim(positionOf(message).padEnd(width)),
      message.severity === 2 ? colours.red("error") : colours.yellow("warning"),
      printable(message.message),
      message.ruleId !== null && colours.dim(message.ruleId),
    ];
    return `  ${cells.filter(Boolean).join("  ")}\n`;
  });
  return `${colours.underline(printable(displayPath(path)))}\n${rows.join("")}\n`;
}

export function formatStylish(reports: FileReport[]): string {
  const colours = picocolors.createColors(wantsColour());
  const files = reports.filter(({ messages }) => messages.length > 0).map((report) => formatFile(report, colours));
  const highlight = exitCodeFor(reports) === 0 ? colours.green : colours.red;
  return `${files.join("")}${highlight(summarise(reports))}\n`;
}
