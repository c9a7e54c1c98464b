import path from "node:path";
import type { Connection } from "vscode-languageserver";
import { causeOf } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import type { Client } from "../client";
import { foldersUpFrom } from "../linting/config-file";
import { tellUser } from "../messages";
import { withoutLinks } from "../protocol";
import { type Answers, answersFile, readAnswers, saveAnswer } from "./answers";
import { foldersThatSpeakFor, projectAround, realFolder } from "./folders";

const YES = "Trust this folder";
const NO = "Keep the bundled rules";
const OPTION = 'the server option "trusted"';

/** Decides whose ESLint config may run. A config is code, so none does until the editor or the user says so. */
export class Trust {
  /** Those that could not be saved. */
  readonly #answers = new Map<string, boolean>();
  readonly #raised = new Set<string>();
  readonly #listeners: (() => void)[] = [];
  #hasWarnedOfAnswers = false;

  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
  ) {}

  onAnswer(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** Why a config may not run, or undefined if it may. It asks the user where nobody has, and does not wait. */
  objectionTo(configFile: string): string | undefined {
    const { trusted, workspaceFolders } = this.client;
    if (typeof trusted === "boolean") return trusted ? undefined : "the workspace is not trusted.";
    const home = realFolder(path.dirname(configFile));
    if (trusted.some((listed) => foldersUpFrom(home).includes(realFolder(listed)))) return undefined;

    const answers = { ...this.#savedAnswers(), ...Object.fromEntries(this.#answers) };
    const folders = foldersThatSpeakFor(home);
    const answered = folders.find((folder) => typeof answers[folder] === "boolean");
    if (answered !== undefined) {
      return answers[answered]
        ? undefined
        : `you chose not to trust ${answered}. To change that, edit ${answersFile()}.`;
    }
    const project = projectAround(home, workspaceFolders.map(realFolder));
    const objection = `it is code, and ${project} is not trusted. To trust it, list it in ${OPTION}.`;
    if (!folders.some((folder) => this.#raised.has(folder))) {
      this.#raised.add(project);
      void this.#raise(project, configFile, objection);
    }
    return objection;
  }

  async #raise(project: string, configFile: string, objection: string): Promise<void> {
    const choice = this.client.canBeAsked ? await this.#ask(project, configFile) : undefined;
    if (choice !== YES && choice !== NO) {
      tellUser(this.connection, "Info", printable(`${configFile} is not loaded: ${objection}`));
      return;
    }
    try {
      saveAnswer(project, choice === YES);
    } catch (error) {
      this.#answers.set(project, choice === YES);
      tellUser(this.connection, "Warning", `Your answer holds only until the server ends. ${causeOf(error)}`);
    }
    for (const listener of this.#listeners) listener();
  }

  async #ask(project: string, configFile: string): Promise<string | undefined> {
    const question = `Endian: Do you trust ${project}? To follow ${path.basename(configFile)}, its code has to be run.`;
    const asking = this.connection.window.showWarningMessage(
      withoutLinks(printable(question)),
      { title: YES },
      { title: NO },
    );
    return (await asking.catch(() => undefined))?.title;
  }

  #savedAnswers(): Answers {
    try {
      return readAnswers();
    } catch (error) {
      if (!this.#hasWarnedOfAnswers) tellUser(this.connection, "Warning", causeOf(error));
      this.#hasWarnedOfAnswers = true;
      return {};
    }
  }
}
