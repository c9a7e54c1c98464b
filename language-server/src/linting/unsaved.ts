import { realpathSync } from "node:fs";
import { filePathOf } from "./defaults";

/** The text of each file that is open in the editor, by path. Imports are read from here before the disk. */
export const unsavedTexts = new Map<string, string>();

/** With no text, the file is read from the disk again. */
export function noteUnsaved(filePath: string, text: string | undefined): void {
  if (text === undefined) unsavedTexts.delete(filePath);
  else unsavedTexts.set(filePath, text);
}

/** An import may reach a file by the path that the editor gave, or with its links followed. */
export function pathsOf(uri: string): string[] {
  const filePath = filePathOf(uri);
  if (filePath === undefined) return [];
  try {
    return [...new Set([filePath, realpathSync(filePath)])];
  } catch {
    return [filePath];
  }
}
