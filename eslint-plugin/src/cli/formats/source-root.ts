import { existsSync } from "node:fs";
import path from "node:path";
import { directoriesUpFrom } from "../files/paths";

/** Code hosts place a report by its path from the root of the repository, wherever the command ran. */
export function sourceRoot(): string {
  const cwd = process.cwd();
  return directoriesUpFrom(cwd).find((directory) => existsSync(path.join(directory, ".git"))) ?? cwd;
}
