import { type FileReport, hasSuggestion, isFixable, isHazard, type Message } from "../report";
import { count } from "../terminal";

function fixesMade(reports: FileReport[]): string | false {
  const fixes = reports.flatMap(({ fixed }) => fixed ?? []);
  const hazards = fixes.reduce((sum, fix) => sum + fix.hazards, 0);
  const unsafe = fixes.reduce((sum, fix) => sum + fix.unsafe, 0);
  const verb = fixes.some(({ diff }) => diff !== undefined) ? "Would fix" : "Fixed";
  const kinds = unsafe > 0 ? `: ${hazards - unsafe} safely, and ${unsafe} by an unsafe fix` : "";
  return fixes.length > 0 && `${verb} ${count(hazards, "hazard")} in ${count(fixes.length, "file")}${kinds}.`;
}

function fixesOffered(hazards: Message[]): (string | false)[] {
  const safe = hazards.filter(isFixable).length;
  const unsafe = hazards.filter((hazard) => !isFixable(hazard) && hasSuggestion(hazard)).length;
  return [
    safe > 0 && `${safe} can be fixed with --fix.`,
    unsafe > 0 && `${unsafe}${safe > 0 ? " more" : ""} can be fixed with --fix --unsafe-fixes.`,
  ];
}

export function summarise(reports: FileReport[]): string {
  const hazards = reports.flatMap(({ messages }) => messages.filter(isHazard));
  const affected = reports.filter(({ messages }) => messages.some(isHazard)).length;
  const checked = reports.filter((report) => report.checked).length;
  const suppressed = reports
    .flatMap((report) => report.suppressed)
    .filter(({ suppressions }) => suppressions?.[0]?.kind === "file");
  const left = reports.some(({ fixed }) => fixed) ? " left" : "";

  const sentences = [
    fixesMade(reports),
    hazards.length > 0
      ? `${count(hazards.length, "hazard")}${left} in ${affected} of ${count(checked, "file")}.`
      : `No hazards${left} in ${count(checked, "file")}.`,
    ...fixesOffered(hazards),
    suppressed.length > 0 && `${suppressed.length} suppressed.`,
    checked < reports.length && `${count(reports.length - checked, "file")} not checked.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
