import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  type MessageConnection,
} from "vscode-languageserver/node";
import { LINT_PROCESS_FLAG } from "../protocol";
import { nearestFile } from "./config-file";
import type { LintService } from "./lint-service";
import { unsavedTexts } from "./unsaved";

type Method = keyof LintService;

/**
 * All parsing happens in a process like this, so that the server is always free to answer. One that runs a config runs
 * no other, and starts in its folder, as under `eslint`: configs and parsers read the working directory and keep
 * global state, and Yarn's Plug'n'Play must be set up before anything is loaded.
 */
export class LintProcess {
  readonly #child: ChildProcess;
  readonly #connection: MessageConnection;
  readonly #sentTexts = new Map<string, string>();
  /** Why it no longer runs. */
  #ending: string | undefined;

  constructor(log: (line: string) => void, home?: string) {
    this.#child = fork(import.meta.filename, [LINT_PROCESS_FLAG], {
      cwd: home,
      execArgv: [...inheritedFlags(), ...(home ? plugAndPlayFlags(home) : [])],
      // Where CI is set, typescript-eslint assumes that files never change, and would check types against stale text.
      env: { ...process.env, ...(home && { PWD: home }), TSESTREE_SINGLE_RUN: "false" },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    for (const input of [this.#child.stdout, this.#child.stderr]) if (input) createInterface({ input }).on("line", log);
    this.#connection = createMessageConnection(new IPCMessageReader(this.#child), new IPCMessageWriter(this.#child));
    this.#connection.listen();
    this.#child.on("error", (error) => {
      this.stop(`Its process failed: ${error.message}`);
    });
    this.#child.on("exit", (code, signal) => {
      this.stop(`Its process ended with ${signal ?? `exit code ${String(code)}`}.`);
    });
  }

  get isRunning(): boolean {
    return this.#ending === undefined;
  }

  async call<Name extends Method>(
    method: Name,
    ...[input]: Parameters<LintService[Name]>
  ): Promise<Awaited<ReturnType<LintService[Name]>>> {
    try {
      const changes = this.#unsentChanges();
      const noted = changes.length > 0 && this.#connection.sendRequest("noteUnsaved", { input: changes });
      const answered = this.#connection.sendRequest<Awaited<ReturnType<LintService[Name]>>>(method, { input });
      return (await Promise.all([answered, noted]))[0];
    } catch (error) {
      throw this.#ending === undefined ? error : new Error(this.#ending);
    }
  }

  /** Calls that are under way fail with the reason. */
  stop(reason = "It was stopped."): void {
    this.#ending ??= reason;
    this.#connection.dispose();
    // A process in the middle of an analysis would never run a handler that its config set for a gentler signal.
    this.#child.kill("SIGKILL");
  }

  #unsentChanges(): { filePath: string; text?: string }[] {
    const filePaths = new Set([...this.#sentTexts.keys(), ...unsavedTexts.keys()]);
    return [...filePaths].flatMap((filePath) => {
      const text = unsavedTexts.get(filePath);
      if (text === this.#sentTexts.get(filePath)) return [];
      if (text === undefined) this.#sentTexts.delete(filePath);
      else this.#sentTexts.set(filePath, text);
      return { filePath, text };
    });
  }
}

/** The server's own, such as a larger heap. A debugger's port can be had only once. */
function inheritedFlags(): string[] {
  return process.execArgv.filter((flag) => !flag.startsWith("--inspect"));
}

/** The flags that `yarn node` would add. */
function plugAndPlayFlags(folder: string): string[] {
  const hook = nearestFile(folder, [".pnp.cjs", ".pnp.js"]);
  if (!hook) return [];
  const loader = path.join(path.dirname(hook), ".pnp.loader.mjs");
  const loaderFlags = ["--no-warnings", "--experimental-loader", pathToFileURL(loader).href];
  return ["--require", hook, ...(existsSync(loader) ? loaderFlags : [])];
}
