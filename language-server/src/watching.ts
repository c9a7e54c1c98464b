import { CancellationToken, DidChangeWatchedFilesNotification, FileChangeType } from "vscode-languageserver";
import { SUPPRESSIONS_FILE } from "../../eslint-plugin/src/standalone/suppressions";
import { CONFIG_FILE_NAMES, foldersUpFrom } from "./linting/config-file";
import { noteUnsaved, pathsOf } from "./linting/unsaved";
import type { Session } from "./session";

const SETTINGS_FILE_NAMES = [...CONFIG_FILE_NAMES, SUPPRESSIONS_FILE];
const IMPORTED_FILES = "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,json,h,hpp}";
/** Many editors watch no files, and none watches node_modules or what is outside the workspace. */
const LOOK_EVERY_MS = 2000;

/** Keeps the open documents up to date with their config and with the files that they import. */
export function watchFiles(session: Session): void {
  watchDisk(session);
  watchOpenDocuments(session);
}

function watchDisk({ connection, client, documents, inspections }: Session): void {
  function noteChanges(changes: { uri: string; type: FileChangeType }[]) {
    if (changes.some(({ uri }) => isSettingsFile(uri))) inspections.outdateAll();
    else inspections.announceOutdated(inspections.outdateReadersOf(changes.flatMap(pathsTouchedBy)));
    inspections.compareWithDisk();
  }

  setInterval(() => {
    inspections.compareWithDisk();
  }, LOOK_EVERY_MS).unref();

  connection.onDidChangeWatchedFiles(({ changes }) => {
    noteChanges(changes);
  });
  documents.onDidSave(({ document: { uri } }) => {
    noteChanges([{ uri, type: FileChangeType.Changed }]);
  });
  connection.onInitialized(() => {
    if (!client.watchesFiles) return;
    const patterns = [...SETTINGS_FILE_NAMES.map((name) => `**/${name}`), IMPORTED_FILES];
    const watchers = patterns.map((globPattern) => ({ globPattern }));
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {
      connection.console.info("The editor does not watch files, so a change on the disk takes a moment to show.");
    });
  });
}

function isSettingsFile(uri: string): boolean {
  return !uri.includes("/node_modules/") && SETTINGS_FILE_NAMES.some((name) => uri.endsWith(`/${name}`));
}

/** A new file may bring with it a folder that an import was looked for in. */
function pathsTouchedBy({ uri, type }: { uri: string; type: FileChangeType }): string[] {
  return type === FileChangeType.Created ? pathsOf(uri).flatMap(foldersUpFrom) : pathsOf(uri);
}

function watchOpenDocuments({ documents, inspections }: Session): void {
  function noteText(uri: string, text: string | undefined): string[] {
    const paths = pathsOf(uri);
    for (const filePath of paths) noteUnsaved(filePath, text);
    return inspections.outdateReadersOf(paths, uri);
  }

  documents.onDidChangeContent(({ document }) => {
    const { uri, version } = document;
    if (noteText(uri, document.getText()).length === 0) return;
    void inspections.afterPause(uri, CancellationToken.None).then(() => {
      if (document.version === version) inspections.announceOutdated(inspections.outdateReadersOf(pathsOf(uri), uri));
    });
  });
  documents.onDidClose(({ document }) => {
    inspections.announceOutdated(noteText(document.uri, undefined));
  });
}
