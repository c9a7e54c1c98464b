import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { foldersUpFrom } from "../linting/config-file";

/** A folder has one answer, whichever link it is reached by. */
export function realFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return path.resolve(folder);
  }
}

/** The folders whose answer holds for this one, nearest first. A clone inside a trusted folder is someone else's code. */
export function foldersThatSpeakFor(folder: string): string[] {
  const folders = foldersUpFrom(folder);
  const repository = folders.findIndex(isRepository);
  return repository < 0 ? folders : folders.slice(0, repository + 1);
}

/** The folder to ask about, so that the configs of one project take one question. */
export function projectAround(folder: string, workspaceFolders: string[]): string {
  return foldersThatSpeakFor(folder).find((each) => workspaceFolders.includes(each) || isRepository(each)) ?? folder;
}

function isRepository(folder: string): boolean {
  return existsSync(path.join(folder, ".git"));
}
