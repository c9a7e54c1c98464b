// What the server adds to the Language Server Protocol. The VS Code extension imports it too.
import type { LayoutRecord } from "../../eslint-plugin/src/analysis/layout/index";

/** Takes a `textDocument`, and gives its `Setup`, or null if it is not open. */
export const STATUS_REQUEST = "endian/status";

/** Takes a `textDocument` and a `position`, and gives the records there. With no position, those of the whole file. */
export const LAYOUT_REQUEST = "endian/layout";

export interface LayoutResult {
  records: LayoutRecord[];
  /** Set where the text does not parse, so that the records are those of the last text that did. */
  isStale?: true;
}

export const COMMANDS = {
  applyEdits: "endian.applyEdits",
  applyAllFixes: "endian.applyAllFixes",
  vendorRuntime: "endian.vendorRuntime",
  openRulePage: "endian.openRulePage",
};

/** How the server starts a copy of itself to parse and lint. */
export const LINT_PROCESS_FLAG = "--lint-process";

export const FIX_ALL_KIND = "source.fixAll.endian";

/** Which rules a document is checked by, and why. */
export interface Setup {
  /** A few words, for a status bar. */
  label: string;
  /** A sentence that gives the reason. */
  reason: string;
  /** The path of the nearest ESLint config, whether or not it applies. */
  configFile?: string;
  /** Set where the file is not checked as its config means it to be. */
  isFaulty?: boolean;
}

/** VS Code makes a link of `[text](command:name)` in a message or a status, which may quote the user's files. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}
