import { repositoryRootAbove } from "../files/git-ignores";

/** Code hosts place a report by its path from the root of the repository, wherever the command ran. */
export function sourceRoot(): string {
  return repositoryRootAbove(process.cwd()) ?? process.cwd();
}
