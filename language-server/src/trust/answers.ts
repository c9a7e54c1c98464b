import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { causeOf, hasCode } from "../../../eslint-plugin/src/cli/errors";
import { writeAtomically } from "../../../eslint-plugin/src/standalone/write";

/** Whether each folder is trusted. Users may edit the file, so only `true` and `false` count as answers. */
export type Answers = Record<string, unknown>;

export function answersFile(): string {
  const stated = process.env.XDG_STATE_HOME ?? process.env.LOCALAPPDATA ?? "";
  // A relative path would let the open folder answer for itself.
  const state = path.isAbsolute(stated) ? stated : path.join(homedir(), ".local/state");
  return path.join(state, "endian/trusted-folders.json");
}

/** Throws if the file is there and cannot be read. */
export function readAnswers(): Answers {
  try {
    const answers: unknown = JSON.parse(readFileSync(answersFile(), "utf8").trim() || "{}");
    if (typeof answers === "object" && answers !== null && !Array.isArray(answers)) return answers as Answers;
    throw new Error("it must hold an object");
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR")) return {};
    throw new Error(`Cannot read ${answersFile()}: ${causeOf(error)}.`, { cause: error });
  }
}

/** Keeps the other answers, which another editor may have given. Throws if it cannot. */
export function saveAnswer(folder: string, isTrusted: boolean): void {
  const answers = { ...readAnswers(), [folder]: isTrusted };
  mkdirSync(path.dirname(answersFile()), { recursive: true, mode: 0o700 });
  writeAtomically(answersFile(), `${JSON.stringify(answers, undefined, 2)}\n`);
}
