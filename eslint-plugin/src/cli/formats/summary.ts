import { type FileReport, isFixable, isHazard } from "../report";
import { count } from "../terminal";

export function summarise(reports: FileReport[]): string {
  const hazards = reports.flatMap(({ messages }) => messages.filter(isHazard));
  const affected = reports.filter(({ messages }) => messages.some(isHazard)).length;
  const fixable = hazards.filter(isFixable).length;
  const fixes = reports.flatMap(({ fixed }) => fixed ?? []);
  const fixedHazards = fixes.reduce((sum, fix) => sum + fix.hazards, 0);
  const checked = reports.filter((report) => report.checked).length;
  const left = fixes.length > 0 ? " left" : "";

  const sentences = [
    fixes.length > 0 && `Fixed ${count(fixedHazards, "hazard")} in ${count(fixes.length, "file")}.`,
    hazards.length > 0
      ? `${count(hazards.length, "hazard")}${left} in ${affected} of ${count(checked, "file")}.`
      : `No hazards${left} in ${count(checked, "file")}.`,
    fixable > 0 && `${fixable} can be fixed with --fix.`,
    checked < reports.length && `${count(reports.length - checked, "file")} not checked.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
