import { dirname, resolve } from "node:path";
import ts from "typescript";

const LIBRARY = resolve(dirname(ts.getDefaultLibFilePath({})));
const parsed = new Map();

/** `ts.createProgram`, but the standard library, which is most of a small program, is parsed once for all the tests. */
export function createProgram(files, options, host = ts.createCompilerHost(options)) {
  function getSourceFile(name, ...rest) {
    if (resolve(dirname(name)) !== LIBRARY) return host.getSourceFile(name, ...rest);
    const key = `${name} ${options.target}`;
    if (!parsed.has(key)) parsed.set(key, host.getSourceFile(name, ...rest));
    return parsed.get(key);
  }
  return ts.createProgram(files, options, { ...host, getSourceFile });
}
