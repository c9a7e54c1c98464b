import path from "node:path";
import { readHeader, recordNamed, targetOf } from "../../eslint-plugin/src/c-reader/index.ts";
import { leavesOf } from "../../eslint-plugin/src/declarations/leaves.ts";

/** Reads a header from text. `files` holds the others that it may include, by their paths from its folder. */
export function headerOf(text, { abi, order = "LE", files = {} } = {}) {
  const file = path.resolve("/project/main.h");
  const all = { "main.h": text, ...files };
  const read = (other) => all[path.relative(path.dirname(file), other).replaceAll(path.sep, "/")];
  const header = readHeader(text, { file, line: 1 }, targetOf(abi, order ?? undefined), read);
  return (name) => {
    const { type } = recordNamed(header, name, file);
    return { type, size: type.size, alignment: type.alignment, leaves: leavesOf(type) };
  };
}
