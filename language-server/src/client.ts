import path from "node:path";
import { MarkupKind, type InitializeParams } from "vscode-languageserver";
import { filePathOf } from "./linting/defaults";

export type Preset = "recommended" | "correctness";

/** What the editor can do, and what it asked for in `initializationOptions`. */
export interface Client {
  /** Whether every ESLint config may run, or none. Or else the folders whose configs may run without a question. */
  trusted: boolean | string[];
  workspaceFolders: string[];
  canBeAsked: boolean;
  /** The rules for a project whose ESLint config does not load the plugin. */
  preset: Preset;
  /** The editor's own command that shows a layout, for a hover to link to. */
  layoutCommand: string | undefined;
  wantsInlayHints: boolean;
  rendersMarkdown: boolean;
  takesActionLiterals: boolean;
  showsDocuments: boolean;
  refreshesInlayHints: boolean;
  /** An editor that cannot be told to pull again would show stale problems, so it is sent them instead. */
  pullsDiagnostics: boolean;
  checksEditVersions: boolean;
  appliesEdits: boolean;
  watchesFiles: boolean;
}

export function describeClient(parameters: InitializeParams): Client {
  const { capabilities } = parameters;
  const { textDocument, window, workspace } = capabilities;
  const { trusted, preset, layoutCommand, inlayHints } = (parameters.initializationOptions ?? {}) as Record<
    string,
    unknown
  >;
  return {
    trusted: typeof trusted === "boolean" ? trusted : absolutePathsIn(trusted),
    workspaceFolders: workspaceFoldersOf(parameters),
    canBeAsked: window?.showMessage !== undefined,
    preset: preset === "correctness" ? "correctness" : "recommended",
    rendersMarkdown: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
    layoutCommand: typeof layoutCommand === "string" ? layoutCommand : undefined,
    wantsInlayHints: inlayHints !== false,
    takesActionLiterals: textDocument?.codeAction?.codeActionLiteralSupport !== undefined,
    showsDocuments: window?.showDocument?.support ?? false,
    refreshesInlayHints: workspace?.inlayHint?.refreshSupport ?? false,
    pullsDiagnostics: textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true,
    checksEditVersions: workspace?.workspaceEdit?.documentChanges ?? false,
    appliesEdits: workspace?.applyEdit ?? false,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false,
  };
}

/** A relative path would trust whichever folder the editor was started in. */
function absolutePathsIn(list: unknown): string[] {
  return [list].flat().filter((each): each is string => typeof each === "string" && path.isAbsolute(each));
}

/** Editors that know no workspace folders give a root. */
function workspaceFoldersOf(parameters: {
  workspaceFolders?: { uri: string }[] | null;
  rootUri: string | null;
}): string[] {
  const uris = parameters.workspaceFolders?.map(({ uri }) => uri) ?? [parameters.rootUri];
  return uris.flatMap((uri) => (uri ? (filePathOf(uri) ?? []) : []));
}
