import type { Linter } from "eslint";

/** A hazard has a `ruleId`. A message without one is about the run: a failure if it is `fatal`, else a notice. */
export type Message = Linter.LintMessage & { fixable?: boolean };
export type Hazard = Message & { ruleId: string };

export interface FileReport {
  /** Absolute. */
  path: string;
  messages: Message[];
  checked: boolean;
  /** Set if the file was rewritten. */
  fixed?: { hazards: number; devDependencyImport: string | undefined };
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

/** An edit that also adds an import holds all the text in between, which in a bundle is megabytes. */
export function withoutEdits(message: Message): Message {
  return { ...message, fixable: isFixable(message), fix: undefined, suggestions: undefined };
}

export function hasPosition(message: Message): boolean {
  return message.line > 0;
}

export function exitCodeFor(reports: FileReport[]): 0 | 1 | 2 {
  const messages = reports.flatMap((report) => report.messages);
  if (messages.some(isFailure)) return 2;
  return messages.some((message) => message.severity === 2) ? 1 : 0;
}
