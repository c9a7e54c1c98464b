// Learns, in the process that runs a config, which files the config is made of.
import fs from "node:fs";
import { Session } from "node:inspector";
import { createRequire, syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

const MISSING_MODULE = /Cannot find module '([^']+)'/;

export class ConfigInputs {
  readonly #found = new Set<string>();
  /** What a config writes, such as a compiler's cache, follows from its inputs and is not one of them. */
  readonly #written = new Set<string>();
  #isRecording = false;

  /** From here on the process's `fs` is watched. */
  constructor() {
    const read = this.#noter(this.#found);
    for (const name of ["readFileSync", "readFile", "existsSync"]) spyOn(fs, name, read);
    spyOn(fs.promises, "readFile", read);
    spyOn(fs, "writeFileSync", this.#noter(this.#written));
    spyOn(fs.promises, "writeFile", this.#noter(this.#written));
    syncBuiltinESMExports();
  }

  /** The paths that were found since the last call. One that ends in a separator stands for a folder's entries. */
  take(): string[] {
    const paths = [...this.#found].filter((each) => !this.#written.has(each));
    this.#found.clear();
    return paths;
  }

  /** Notes the files that the work reads, which include the modules that it requires. */
  async reading<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#isRecording = true;
    try {
      return await work();
    } catch (error) {
      this.#noteMissingModule(error);
      throw error;
    } finally {
      this.#isRecording = false;
    }
  }

  /** Also notes ES modules. Node keeps no list of them and may read them behind `fs`, but its debugger sees each. */
  async importing<Result>(work: () => Promise<Result>): Promise<Result> {
    const session = new Session();
    session.connect();
    session.post("Debugger.enable");
    session.post("Debugger.setSkipAllPauses", { skip: true });
    for (const event of ["Debugger.scriptParsed", "Debugger.scriptFailedToParse"]) {
      session.on(event, ({ params: { url } }: { params: { url: string } }) => {
        if (url.startsWith("file:")) this.#found.add(fileURLToPath(url));
      });
    }
    try {
      return await this.reading(work);
    } finally {
      session.disconnect();
      const modules = Object.keys(createRequire(import.meta.filename).cache);
      for (const data of modules.filter((name) => name.endsWith(".json"))) this.#found.add(data);
    }
  }

  #noter(paths: Set<string>): (target: unknown) => void {
    return (target) => {
      if (!this.#isRecording) return;
      if (typeof target === "string") paths.add(path.resolve(target));
      else if (target instanceof URL && target.protocol === "file:") paths.add(fileURLToPath(target));
    };
  }

  /** It may turn up under any extension, so its folder is what is watched. */
  #noteMissingModule(error: unknown): void {
    if (!(error instanceof Error)) return;
    const specifier = MISSING_MODULE.exec(error.message)?.[1];
    if (specifier === undefined) return;
    const [importer] = (error as { requireStack?: string[] }).requireStack ?? [];
    const sought = path.resolve(importer ? path.dirname(importer) : ".", specifier);
    for (const folder of [sought, path.dirname(sought)]) this.#found.add(path.join(folder, path.sep));
  }
}

function spyOn(holder: object, name: string, note: (target: unknown) => void): void {
  const functions = holder as Record<string, (...parameters: unknown[]) => unknown>;
  const original = functions[name];
  if (!original) return;
  functions[name] = new Proxy(original, {
    apply(target, self, parameters: unknown[]) {
      note(parameters[0]);
      return target.apply(self, parameters);
    },
  });
}
