import { MarkupKind, type InitializeParams } from "vscode-languageserver";

export type Preset = "recommended" | "correctness";

/** What the editor can do, and what it asked for in `initializationOptions`. */
export interface Client {
  /** Whether the workspace's own code, its ESLint config, may run. */
  trusted: boolean;
  /** The rules for a project whose ESLint config does not load the plugin. */
  preset: Preset;
  rendersMarkdown: boolean;
  pullsDiagnostics: boolean;
  refreshesDiagnostics: boolean;
  checksEditVersions: boolean;
  appliesEdits: boolean;
  watchesFiles: boolean;
}

export function describeClient({ capabilities, initializationOptions }: InitializeParams): Client {
  const { textDocument, workspace } = capabilities;
  const { trusted = true, preset } = (initializationOptions ?? {}) as Record<string, unknown>;
  return {
    trusted: trusted === true,
    preset: preset === "correctness" ? "correctness" : "recommended",
    rendersMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
    pullsDiagnostics: textDocument?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport ?? false,
    checksEditVersions: workspace?.workspaceEdit?.documentChanges ?? false,
    appliesEdits: workspace?.applyEdit ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
  };
}
