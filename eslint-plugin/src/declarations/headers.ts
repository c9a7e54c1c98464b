import path from "node:path";
import { LRUCache } from "lru-cache";
import { Inputs } from "../analysis/program/imports/stamps";
import { DeclarationError, type Header, type ReadFile, readHeader, targetOf } from "../c-reader";
import type { Settings } from "./tags";

const MAX_HEADER_BYTES = 4 * 1024 * 1024;
const MAX_BYTES_WITH_INCLUDES = 4 * MAX_HEADER_BYTES;

/** Many functions name one header, and an editor lints each at every pause. */
const headers = new LRUCache<string, { header: Header | DeclarationError; inputs: Inputs }>({ max: 8 });

/** `dependOn` is given the files that the answer rests on, also where it is an error. */
export function headerAt(file: string, settings: Settings, dependOn: (inputs: Inputs) => void): Header {
  const key = [file, settings.abi, settings.order].join("\0");
  const known = headers.get(key);
  const entry = known?.inputs.areUnchanged ? known : load(file, settings);
  headers.set(key, entry);
  dependOn(entry.inputs);
  if (entry.header instanceof DeclarationError) throw entry.header;
  return entry.header;
}

function load(file: string, { abi, order }: Settings): { header: Header | DeclarationError; inputs: Inputs } {
  const inputs = new Inputs();
  const header = attempt(() => {
    const read = readerOf(inputs);
    const text = read(file);
    if (text === undefined) throw new DeclarationError(`there is no file ${shownPath(file)}.`);
    return readHeader(text, { file, line: 1 }, targetOf(abi, order), read);
  });
  return { header, inputs };
}

export function readerOf(inputs: Inputs): ReadFile {
  let bytesLeft = MAX_BYTES_WITH_INCLUDES;
  return (file) => {
    if (inputs.kindOf(file) !== "file") return undefined;
    const [text, name] = [inputs.read(file, MAX_HEADER_BYTES), path.basename(file)];
    if (text === undefined) throw new DeclarationError(`${name} is larger than 4 MiB, or may not be read.`);
    if (text.includes("\0")) throw new DeclarationError(`${name} is binary or UTF-16. Save it as UTF-8.`);
    if ((bytesLeft -= text.length) < 0)
      throw new DeclarationError(`with ${name}, the includes are larger than 16 MiB.`);
    return text;
  };
}

export function shownPath(file: string): string {
  return path.relative(process.cwd(), file).replaceAll(path.sep, "/");
}

export function attempt<Result>(read: () => Result): Result | DeclarationError {
  try {
    return read();
  } catch (error) {
    if (error instanceof DeclarationError) return error;
    throw error;
  }
}
