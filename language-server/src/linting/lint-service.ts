import {
  createMessageConnection,
  ErrorCodes,
  IPCMessageReader,
  IPCMessageWriter,
  ResponseError,
} from "vscode-languageserver/node";
import { supplyUnsavedText } from "../../../eslint-plugin/src/analysis/program/imports/host";
import type { Question } from "../questions";
import { lintWithDefaults } from "./bundled";
import { Checker, type Findings, type Job, type Query, type Reply } from "./checker";
import type { ConfigFile } from "./config-file";
import { ConfigInputs } from "./config-inputs";
import { type Coverage, Project } from "./project";
import { noteUnsaved, unsavedTexts } from "./unsaved";

/** What the server may call in a process of its own. Each method takes one piece of JSON. */
export class LintService {
  readonly #checker = new Checker();
  #inputs: ConfigInputs | undefined;
  #project: Project | "unreadable" | undefined;

  start(): void {
    supplyUnsavedText((filePath) => unsavedTexts.get(filePath));
  }

  async load(file: ConfigFile): Promise<void> {
    this.#inputs = new ConfigInputs();
    this.#project = await this.#inputs.importing(() => Project.load(file));
  }

  async coverageOf(filePath: string): Promise<Coverage> {
    const [project, inputs] = [this.#project, this.#inputs];
    if (!(project instanceof Project) || !inputs) return "unreadable";
    // ESLint reads an eslintrc, and what that extends, only once it is asked about a file.
    return inputs.reading(() => project.coverageOf(filePath));
  }

  takeInputs(): string[] {
    return this.#inputs?.take() ?? [];
  }

  async check(job: Job): Promise<Findings> {
    const { text, filePath, scriptPath, preset } = job;
    const project = this.#project;
    if (project instanceof Project && filePath)
      return this.#checker.check(job, () => project.lint(text, filePath), false);
    if (!scriptPath) return { problems: [], parses: false, dependencies: [] };
    return this.#checker.check(job, () => lintWithDefaults(text, scriptPath, preset), true);
  }

  ask(query: Query<Question>): Reply<Question> {
    return this.#checker.ask(query);
  }

  forget(uri: string): void {
    this.#checker.forget(uri);
  }

  noteUnsaved(changes: { filePath: string; text?: string }[]): void {
    for (const { filePath, text } of changes) noteUnsaved(filePath, text);
  }
}

export function serveLinting(): void {
  const service = new LintService();
  const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
  connection.onRequest(async (method, parameters) => {
    try {
      return await service[method as keyof LintService]((parameters as { input: never }).input);
    } catch (error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      return new ResponseError(ErrorCodes.InternalError, message, stack);
    }
  });
  connection.listen();
  // A config may have left a timer or a watcher running.
  process.on("disconnect", () => process.exit());
}
