// The module that `module.register` loads, on a Node that has no `module.registerHooks`.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { Instrumenter } from "../instrument/instrument";
import { instrumented, loadTypeScript, resolveAgain, type Target } from "./module-hooks";

export interface HooksData {
  port: MessagePort;
  target: Target;
  /** Its first element is set while the program registers hooks of its own, which run where there is no watcher. */
  paused: Int32Array;
}

let data: HooksData;
const instrumenter = new Instrumenter(1, (module) => {
  data.port.postMessage(module);
});

export const initialize: InitializeHook<HooksData> = (given) => {
  data = given;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    return resolveAgain(specifier, context.parentURL, error);
  }
};

export const load: LoadHook = async (url, context, next) => {
  if (Atomics.load(data.paused, 0)) return next(url, context);
  const { target } = data;
  return loadTypeScript(url, instrumenter, target) ?? instrumented(url, await next(url, context), instrumenter, target);
};
