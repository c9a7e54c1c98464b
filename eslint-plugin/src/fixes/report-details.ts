import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf, perFile } from "../analysis/file";
import { type Hazard, locationOf } from "../analysis/hazards/hazard";
import type { InlineRemedy } from "./inline-remedies";
import type { WayToRuntime } from "./missing-runtime";

/** What stands between a report's remedies and their helpers. It is plain data, and so can go to another process. */
export interface HelperNeeds {
  /** The vendored copy that the file imports from. */
  copy?: string;
  /** What that copy must gain before the autofix is applied. */
  forFix: string[];
  /** The same for each suggestion. */
  forSuggestions: string[][];
  /** What it should hold for a host that cannot add to it: what the autofix calls, or else suggestions cannot do without. */
  inReserve: string[];
  /** Set where remedies are left out. */
  way?: WayToRuntime;
  /** Those remedies, if the file could hold their helpers itself. */
  inline: InlineRemedy[];
}

/** What is known of a report beyond what an ESLint message can carry. */
export interface ReportDetails {
  hazard: Hazard;
  /** What the autofix does, where there is one. */
  fixTitle?: string;
  /** Absent where no remedy waits for a helper. */
  needs?: HelperNeeds;
  /** The specifier that the autofix starts to import, where that is a dev dependency. */
  devDependency?: string;
}

/** The part of an ESLint message that tells it from the others. */
interface MessagePlace {
  ruleId: string | null;
  messageId?: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

const detailsByMessage = perFile(() => new Map<string, ReportDetails>());

function keyOf({ ruleId, messageId, line, column, endLine, endColumn }: MessagePlace): string {
  return [ruleId, messageId, line, column, endLine, endColumn].join();
}

export function keepDetails(file: Analysis, ruleId: string, details: ReportDetails): void {
  const { start, end } = locationOf(details.hazard);
  const place = { line: start.line, column: start.column + 1, endLine: end.line, endColumn: end.column + 1 };
  detailsByMessage(file).set(keyOf({ ruleId, messageId: details.hazard.kind, ...place }), details);
}

/** `sourceCode` is the one that the message was made for. Undefined for a message that is not ours. */
export function detailsOf(sourceCode: object, message: MessagePlace): ReportDetails | undefined {
  return detailsByMessage(analysisOf(sourceCode as SourceCode)).get(keyOf(message));
}
