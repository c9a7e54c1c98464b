import type { Linter } from "eslint";

/** A hazard has a `ruleId`. A message without one is about the run: a failure if it is `fatal`, else a notice. */
export interface Message extends Linter.LintMessage {
  fixable?: boolean;
  hasSuggestion?: boolean;
  related?: RelatedPlace[];
  lacksRuntime?: boolean;
  /** What to do about that, as the end of a sentence. */
  runtimeAdvice?: string;
  /** The dev dependency that its fix starts to import. */
  devDependency?: string;
  suppressions?: { kind: string; justification: string }[];
}

export type RelatedPlace = Pick<Linter.LintMessage, "message" | "line" | "column" | "endLine" | "endColumn">;
export type Hazard = Message & { ruleId: string };

export interface FileReport {
  /** Absolute. */
  path: string;
  messages: Message[];
  /** The hazards that a comment or eslint-suppressions.json hides. */
  suppressed: Message[];
  checked: boolean;
  /** Set where the program or the machine failed on the file, which itself may be fine. */
  isRunFailure?: boolean;
  /** Set if the file was rewritten. With a `diff`, it only would be. */
  fixed?: { hazards: number; unsafe: number; devDependencyImport?: string; diff?: string };
}

/** ESLint's own convention for a message about the whole file. */
const NO_POSITION = { line: 0, column: 0 };

export function notice(message: string): Message {
  return { ruleId: null, severity: 1, message, ...NO_POSITION };
}

export function failure(message: string): Message {
  return { ruleId: null, severity: 2, fatal: true, message, ...NO_POSITION };
}

export function isHazard(message: Message): message is Hazard {
  return message.ruleId !== null;
}

export function isFailure(message: Message): boolean {
  return message.fatal === true;
}

export function isFixable(message: Message): boolean {
  return message.fixable ?? message.fix !== undefined;
}

export function hasSuggestion(message: Message): boolean {
  return message.hasSuggestion ?? (message.suggestions?.length ?? 0) > 0;
}

/** An edit that also adds an import holds all the text in between, which in a bundle is megabytes. */
export function withoutEdits(message: Message): Message {
  return {
    ...message,
    fixable: isFixable(message),
    hasSuggestion: hasSuggestion(message),
    fix: undefined,
    suggestions: undefined,
  };
}

export function hasPosition(message: RelatedPlace): boolean {
  return message.line > 0;
}

export function exitCodeFor(reports: FileReport[]): 0 | 1 | 2 {
  const messages = reports.flatMap((report) => report.messages);
  if (messages.some(isFailure)) return 2;
  const isFixPending = reports.some(({ fixed }) => fixed?.diff !== undefined);
  return isFixPending || messages.some((message) => message.severity === 2) ? 1 : 0;
}
