import { MarkupKind, type InitializeParams } from "vscode-languageserver";

export type Preset = "recommended" | "correctness";

/** What the editor can do, and what it asked for in `initializationOptions`. */
export interface Client {
  /** Whether the workspace's own code, its ESLint config, may run. */
  trusted: boolean;
  /** The rules for a project whose ESLint config does not load the plugin. */
  preset: Preset;
  /** The editor's own command that shows a layout, for a hover to link to. */
  layoutCommand: string | undefined;
  wantsInlayHints: boolean;
  rendersMarkdown: boolean;
  takesActionLiterals: boolean;
  showsDocuments: boolean;
  refreshesInlayHints: boolean;
  pullsDiagnostics: boolean;
  refreshesDiagnostics: boolean;
  checksEditVersions: boolean;
  appliesEdits: boolean;
  watchesFiles: boolean;
}

export function describeClient({ capabilities, initializationOptions }: InitializeParams): Client {
  const { textDocument, window, workspace } = capabilities;
  const {
    trusted = true,
    preset,
    layoutCommand,
    inlayHints,
  } = (initializationOptions ?? {}) as Record<string, unknown>;
  return {
    trusted: trusted === true,
    preset: preset === "correctness" ? "correctness" : "recommended",
    rendersMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
    layoutCommand: typeof layoutCommand === "string" ? layoutCommand : undefined,
    wantsInlayHints: inlayHints !== false,
    takesActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    showsDocuments: window?.showDocument?.support ?? false,
    refreshesInlayHints: workspace?.inlayHint?.refreshSupport ?? false,
    pullsDiagnostics: textDocument?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport ?? false,
    checksEditVersions: workspace?.workspaceEdit?.documentChanges ?? false,
    appliesEdits: workspace?.applyEdit ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
  };
}
