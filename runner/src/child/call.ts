// `--call`: finds the function that is meant, and makes its arguments.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import type { Offer, Parameter } from "../instrument/offers";
import { Positions } from "../instrument/positions";
import type { Source } from "../instrument/sites";
import type { FunctionProgram, Setting } from "../protocol";
import type { Subject } from "../report/record";
import { allModules } from "../watch/calls";
import { setOrigin } from "../watch/shadows";
import { remember } from "../watch/texts";
import type { Watcher } from "../watch/watcher";

type Offered = Watcher["offers"][number];
type Callable = (...args: unknown[]) => unknown;

const BYTES_NAME =
  /^(?:\w*(?:bytes?|buf(?:fer)?|payload|data|view|packet|frame|arr(?:ay)?)|b|u8|dv|raw|msg|hex|input|src)$/i;
const MEMBER_WITH_BYTES = /^(?:bytes|payload|data|raw)$/i;
const OFFSET_NAME = /^(?:offset|off|pos(?:ition)?|start|at|index|idx)$/i;
/** What only a typed array or a Buffer has, or may be handed to. */
const TYPED_USE =
  /\b(?:subarray|byteOffset|byteLength|DataView|TextDecoder|Buffer|Uint8Array|import|require)\b|\.buffer\b|\.read(?:Big)?(?:U?Int|Uint|Float|Double)|\.toString\(\s*["'`]/;

/** Loads the file, which runs its top level. `run` then calls the function. */
export async function prepareCall(program: FunctionProgram, samplePath: string, watcher: Watcher) {
  await import(pathToFileURL(program.file).href);
  const source = allModules().find(({ file }) => file === program.file) as Source;
  const { offer, value } = chosen(watcher.offers, program);
  const bytes = new Uint8Array(readFileSync(samplePath).subarray(program.at));
  const bytesAs = (form: Form) => inForm(bytes, form, program.at);
  const subject: Subject = {
    name: offer.name ?? offer.key ?? path.basename(program.file),
    file: program.file,
    place: new Positions(source).placeOf(...offer.range),
  };
  const args = argumentsFor(offer, source, program.settings, bytesAs);
  // A method that takes no bytes reads those that its object was made with.
  const forInstance = offer.parameters.length > 0 ? [] : [bytesAs(formOf(undefined, source.text, source))];
  return { subject, run: () => invoke({ offer, value }, source, args, forInstance) };
}

function invoke({ offer, value }: Offered, source: Source, args: unknown[], forInstance: unknown[]): unknown {
  const { access, name = "", key = "", range } = offer;
  const isOldConstructor = /^[A-Z]/.test(name) && /\bthis\./.test(source.text.slice(...range));
  if (access === "new" || (access === "itself" && isOldConstructor)) return Reflect.construct(value as Callable, args);
  if (access === "itself") return (value as Callable)(...args);
  const holder = (access === "member" ? value : Reflect.construct(value as Callable, forInstance)) as object;
  return Reflect.apply(Reflect.get(holder, key) as Callable, holder, args);
}

/** With a line, the outermost function that starts on it, or else the innermost around it. */
function chosen(offers: Offered[], { file, line }: FunctionProgram): Offered {
  const unique = [...new Map(offers.map((each) => [each.offer.range[0], each])).values()];
  const callable = unique.filter(({ offer }) => offer.parameters.length > 0 || offer.access === "instance");
  const outerFirst = callable.sort((a, b) => a.offer.range[0] - b.offer.range[0]);
  const name = path.basename(file);
  if (line === undefined) {
    const [only, ...others] = outerFirst;
    if (only && others.length === 0) return only;
    const lines = outerFirst.map(({ offer }) => `${offer.line}`).slice(0, 12);
    const choice = only
      ? `Say which to call, as in ${name}:${only.offer.line}. They start on lines ${lines.join(", ")}.`
      : "";
    throw new UsageError(
      only ? `${name} has several functions. ${choice}` : `${name} has no function that takes bytes.`,
    );
  }
  const found = outerFirst.find(({ offer }) => offer.line === line) ?? outerFirst.at(-1);
  if (found) return found;
  throw new UsageError(`No function at ${name}:${line} takes an argument and exists once the file has loaded.`);
}

type Form = "Buffer" | "Array" | "DataView" | "ArrayBuffer" | "latin1" | "hex";

function argumentsFor(offer: Offer, source: Source, given: [string, Setting][], bytesAs: (form: Form) => unknown) {
  const { parameters } = offer;
  const settings = new Map(given);
  const body = source.text.slice(...offer.range);
  const free = parameters.filter(({ name }) => !settings.has(name ?? ""));
  const holder = free.find((each) => BYTES_NAME.test(each.name ?? "") || bytesMemberOf(each)) ?? free[0];
  if (!holder && parameters.length > 0)
    throw new UsageError("--set gives every parameter a value, so none is left for the bytes.");

  const unused = new Map(settings);
  const args = parameters.map((parameter) => {
    const { name = "", members, isOptional } = parameter;
    if (unused.delete(name)) return settings.get(name);
    const own = given.filter(([key]) => members.includes(lastPartOf(key, name)));
    for (const [key] of own) unused.delete(key);
    const options = Object.fromEntries(own.map(([key, value]) => [lastPartOf(key, name), value]));
    if (parameter !== holder) return own.length > 0 ? options : !isOptional && OFFSET_NAME.test(name) ? 0 : undefined;
    const member = bytesMemberOf(parameter);
    return member
      ? { ...options, [member]: bytesAs(formOf(undefined, body, source)) }
      : bytesAs(formOf(parameter, body, source));
  });
  const [name] = unused.keys();
  if (name !== undefined) {
    const known = parameters.flatMap((each) =>
      each === holder && !bytesMemberOf(each) ? [] : [each.name ?? [], each.members].flat(),
    );
    throw new UsageError(`The function takes no "${name}".${known.length > 0 ? ` It takes ${known.join(", ")}.` : ""}`);
  }
  return args;
}

/** `input.fPort` and `fPort` mean the same. */
function lastPartOf(key: string, parameter: string): string {
  return key.startsWith(`${parameter}.`) ? key.slice(parameter.length + 1) : key;
}

/** As in `decodeUplink({ bytes, fPort })`. */
function bytesMemberOf({ members }: Parameter): string | undefined {
  return members.find((member) => MEMBER_WITH_BYTES.test(member));
}

/** The kind of value that the code wants, by its annotation or by what it does with it. */
function formOf(parameter: Parameter | undefined, body: string, source: Source): Form {
  const written = source.written ?? source.text;
  const { name = "", members = [], start } = parameter ?? {};
  const declaration = start && written.split(/\r\n?|\n/)[start.line - 1]?.slice(start.column - 1);
  const annotation = /^[\w$]+\??\s*:\s*(?:readonly\s+)?(\w+)/.exec(declaration ?? "")?.[1];
  const escaped = name.replaceAll("$", "\\$");
  const isViewed = new RegExp(`new (?:DataView\\(\\s*${escaped}\\s*[,)]|\\w+Array\\(\\s*${escaped}\\s*,)`).test(body);

  if (annotation === "DataView" || members.some((member) => /^get(?:Big)?(?:Uint|Int|Float)\d/.test(member)))
    return "DataView";
  if (annotation?.startsWith("ArrayBuffer") || (name !== "" && isViewed)) return "ArrayBuffer";
  if (members.includes("charCodeAt")) return "latin1";
  if (annotation === "string" || members.some((member) => member.startsWith("substr"))) return "hex";
  if (annotation === "number" || members.some((member) => /^(?:shift|splice|concat|pop)$/.test(member))) return "Array";
  // Network servers give their decoders a plain array, whose `map` and `slice` are not a Buffer's.
  return TYPED_USE.test(written) ? "Buffer" : "Array";
}

function inForm(bytes: Uint8Array<ArrayBuffer>, form: Form, at: number): unknown {
  const buffer = Buffer.from(bytes.buffer);
  if (form === "latin1" || form === "hex") {
    const text = buffer.toString(form);
    remember(text, at, bytes.length, form);
    return text;
  }
  const made = {
    Buffer: () => buffer,
    Array: () => Array.from(bytes),
    DataView: () => new DataView(bytes.buffer),
    ArrayBuffer: () => bytes.buffer,
  }[form]();
  setOrigin(made, 0, bytes.length, at);
  return made;
}
