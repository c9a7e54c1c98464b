// Has every way in which code is loaded pass through the instrumenter.
import fs, { readFileSync } from "node:fs";
import Module, { type LoadFnOutput, type ResolveFnOutput } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { Instrumenter } from "../instrument/instrument";
import { type InstrumentedModule, WATCHER } from "../instrument/sites";
import { addModule, expectModules } from "../watch/calls";
import { disguise, replaceMethod } from "../watch/disguises";
import type { HooksData } from "./hooks-thread";
import { findInTypeScript, instrumented, loadTypeScript, resolveAgain, type Target, withTarget } from "./module-hooks";
import { compile, TYPESCRIPT_EXTENSIONS } from "./typescript";

const HOOKS_FILE = "endian-run-hooks.cjs";
const MODULE_SYNTAX = /(?:^|[;}])\s*(?:export\b|import\b\s*[^\s(])/m;
const MAY_IMPORT = /\bimport\s*\(/;

interface CommonJsModule {
  filename?: string;
  _compile(code: string, file: string, format?: string): unknown;
}

type Next<Result> = (subject: string, context: object) => Result;

/** What Node has beyond its types for version 20. */
const loader = Module as unknown as {
  _extensions: Record<string, (module: CommonJsModule, file: string) => unknown>;
  registerHooks?: (hooks: {
    resolve(specifier: string, context: { parentURL?: string }, next: Next<ResolveFnOutput>): ResolveFnOutput;
    load(url: string, context: object, next: Next<LoadFnOutput>): LoadFnOutput;
  }) => void;
};

/** The thread for ES modules takes longer to start than Node does, so it waits for code that could load one. */
export function watchLoaders(target: Target, startsWithModule: boolean): void {
  const instrumenter = new Instrumenter(0, (module) => {
    addModule(module);
    if (!loader.registerHooks && MAY_IMPORT.test(module.text)) watchModulesOnThread(target);
  });
  if (loader.registerHooks) watchModulesHere(instrumenter, target);
  else if (startsWithModule) watchModulesOnThread(target);
  watchCommonJs(instrumenter, target);
  if (!loader.registerHooks) watchRequiredModules(instrumenter);
  watchGeneratedCode(instrumenter);
}

/** The compiler is ours, and is loaded on first use. */
function isOurs(file: string): boolean {
  return file.startsWith(path.join(import.meta.dirname, "parser", path.sep));
}

function watchCommonJs(instrumenter: Instrumenter, target: Target): void {
  replaceMethod(
    Module.prototype,
    "_compile",
    (original) =>
      function (this: unknown, text: string, file: string, ...rest: unknown[]): unknown {
        const isDone = isOurs(file) || text.includes(`=${WATCHER}.enter(`);
        const type = rest[0] === "module" ? "module" : "commonjs";
        const code = isDone ? text : instrumenter.codeFor(withTarget({ file, text, type }, target));
        return original.call(this, code, file, ...rest);
      },
  );
  for (const extension of TYPESCRIPT_EXTENSIONS) {
    const value = (module: CommonJsModule, file: string) => {
      const source = compile(file, new TextDecoder().decode(readFileSync(file)), "commonjs");
      return module._compile(instrumenter.codeFor(withTarget(source, target)), file, "commonjs");
    };
    // If it were enumerable, `require("./a")` in JavaScript would start to find a.ts.
    Object.defineProperty(loader._extensions, extension, { value, writable: true, configurable: true });
  }
  replaceMethod(
    Module,
    "_resolveFilename",
    (original) =>
      function (this: unknown, specifier: string, parent: CommonJsModule | undefined, ...rest: unknown[]): unknown {
        try {
          return original.call(this, specifier, parent, ...rest);
        } catch (error) {
          const file = findInTypeScript(specifier, parent?.filename);
          if (file === undefined) throw error;
          return file;
        }
      },
  );
}

/** What a required ES module imports passes no hook before Node 22.15, but Node reads it with `fs`. */
function watchRequiredModules(instrumenter: Instrumenter): void {
  replaceMethod(fs, "readFileSync", (original) => (...args: unknown[]): unknown => {
    const [url] = args;
    const content: unknown = original(...args);
    if (!(url instanceof URL) || !/\.m?js$/.test(url.pathname) || !isCalledByLoader()) return content;
    const text = new TextDecoder().decode(content as Buffer);
    if (!MODULE_SYNTAX.test(text)) return content;
    return Buffer.from(instrumenter.codeFor({ file: fileURLToPath(url), text, type: "module" }));
  });
}

function isCalledByLoader(): boolean {
  const [, caller] = String(new Error().stack).split("\n");
  return caller?.includes("node:internal/modules/esm/load") ?? false;
}

function watchModulesHere(instrumenter: Instrumenter, target: Target): void {
  loader.registerHooks?.({
    resolve(specifier, context, next) {
      try {
        return next(specifier, context);
      } catch (error) {
        return resolveAgain(specifier, context.parentURL, error);
      }
    },
    load(url, context, next) {
      const compiled = loadTypeScript(url, instrumenter, target, true);
      return compiled ?? instrumented(url, next(url, context), instrumenter, target);
    },
  });
}

let hasThread = false;

function watchModulesOnThread(target: Target): void {
  if (hasThread) return;
  hasThread = true;
  const { port1, port2 } = new MessageChannel();
  const data: HooksData = { port: port2, target, paused: new Int32Array(new SharedArrayBuffer(4)) };
  Module.register(pathToFileURL(path.join(import.meta.dirname, HOOKS_FILE)), { data, transferList: [port2] });
  expectModules(() => {
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1))
      addModule(next.message as InstrumentedModule);
  });
  replaceMethod(Module, "register", (register) => (...args: unknown[]): unknown => {
    Atomics.store(data.paused, 0, 1);
    try {
      return register(...args);
    } finally {
      Atomics.store(data.paused, 0, 0);
    }
  });
}

/** Several parser libraries compile a schema with `new Function`. */
function watchGeneratedCode(instrumenter: Instrumenter): void {
  const Original = Function;
  const generate = (args: string[]): unknown => {
    const text = `return ${Original(...args).toString()}`;
    return (Original(instrumenter.codeFor({ file: undefined, text, type: "commonjs" })) as () => unknown)();
  };
  const watched: FunctionConstructor = new Proxy(Original, {
    apply: (_, __, args: string[]) => generate(args),
    construct: (_, args: string[], subclass) =>
      (subclass === watched ? generate(args) : Reflect.construct(Original, args, subclass)) as object,
  });
  disguise(watched, Original);
  globalThis.Function = Original.prototype.constructor = watched;
}
