import {
  createMessageConnection,
  ErrorCodes,
  IPCMessageReader,
  IPCMessageWriter,
  ResponseError,
} from "vscode-languageserver/node";
import type { Question } from "../questions";
import { Checker, type Findings, type Job, type Query, type Reply } from "./checker";
import type { ConfigFile } from "./config-file";
import { type Coverage, type LoadFailure, Project } from "./project";
import { noteUnsaved } from "./unsaved";

/** What the server may call in a project's process. Each method takes one piece of JSON. */
export class ProjectService {
  readonly #checker = new Checker();
  #project: Project | undefined;

  async load(file: ConfigFile): Promise<"loaded" | LoadFailure> {
    const project = await Project.load(file);
    if (typeof project === "string") return project;
    this.#project = project;
    return "loaded";
  }

  coverageOf(filePath: string): Promise<Coverage> {
    return this.#loaded().coverageOf(filePath);
  }

  check(job: Job & { filePath: string }): Promise<Findings> {
    return this.#checker.check(job, () => this.#loaded().lint(job.text, job.filePath), false);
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

  #loaded(): Project {
    if (!this.#project) throw new Error("No config is loaded.");
    return this.#project;
  }
}

export function serveProject(): void {
  const service = new ProjectService();
  const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
  connection.onRequest(async (method, parameters) => {
    try {
      return await service[method as keyof ProjectService]((parameters as { input: never }).input);
    } catch (error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      return new ResponseError(ErrorCodes.InternalError, message, stack);
    }
  });
  connection.listen();
  // A config may have left a timer or a watcher running.
  process.on("disconnect", () => process.exit());
}
