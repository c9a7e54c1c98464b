import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { causeOf, UsageError } from "../../../eslint-plugin/src/cli/errors";
import type { Radix } from "../layout-tables/model";
import { parseOffset } from "../layout-tables/samples";
import { parseBytes } from "../pasted-bytes/parse";
import { DECLARED_FLAGS, type DeclaredTarget, declaredTargetOf } from "./declared-options";
import { type Execution, EXECUTION_FLAGS, executionOf } from "./execution";
import { parseSettings, type Setting } from "../layout-tables/settings";

export const HELP = `Usage: endian-layout <file>[:line[:column]] [options]
       endian-layout <header>#<struct> [--order LE|BE] [--abi <name>] [options]
       endian-layout <file>:line --call --sample <file> [options]
       endian-layout --run <script> --sample <file> [options] [-- <arguments>]

Prints the binary records that a JavaScript or TypeScript file reads or writes: all of them,
or those at a place. It can apply them to real bytes. It runs code only with --run or --call.

  --sample <file>   Show each field's value in this file
  --bytes <text>    Or in these bytes: "52 49", "[82, 73]", "base64:Ukk=", a literal or a hex dump
  --at <offset>     Where in the sample the record starts, such as 16 or 0x10
  --expect <n>=<v>  List the offsets, types and orders that would give a field this value
  --run <script>    Run a script on the sample, and show every byte that it read
  --call            Call the function at that line with the bytes, and show the same
  --set <name>=<v>  Give a value that is not in the bytes, such as port=2
  --timeout <s>     Stop the program after this many seconds (default 20)
  --max-fields <n>  Or once it has read this many fields (default 100000)
  --order <order>   The byte order of a declared struct: LE or BE
  --abi <name>      Its ABI: ilp32, lp64, wasm32 or avr
  --format <name>   text (default), markdown, json, struct (a record of the runtime) or c
  --hex             Print offsets in hexadecimal
  --help            Print this text
  --version         Print the version

Exit codes: 0 if there is a record, 1 if there is none, 2 for bad input.
`;

const FORMATS = ["text", "markdown", "json", "struct", "c"] as const;

const FLAGS = {
  ...EXECUTION_FLAGS,
  ...DECLARED_FLAGS,
  set: { type: "string", multiple: true },
  expect: { type: "string", multiple: true },
  sample: { type: "string" },
  bytes: { type: "string" },
  at: { type: "string" },
  format: { type: "string", short: "f", default: "text" },
  hex: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

/** Lines and columns count from 1. */
export interface Target {
  file: string;
  line?: number;
  column?: number;
}

export interface Options {
  target: Target;
  /** A path, or the bytes themselves. */
  sample: string | Uint8Array | undefined;
  at: number;
  isStartGiven: boolean;
  given: Map<string, Setting>;
  expected: Map<string, Setting>;
  format: (typeof FORMATS)[number];
  radix: Radix;
  execution?: Execution;
  declared?: DeclaredTarget | undefined;
}

export function parseOptions(args: string[]): Options | "help" | "version" {
  const { values, positionals, tokens } = parseFlags(args);
  if (values.help) return "help";
  if (values.version) return "version";

  const terminator = tokens.find(({ kind }) => kind === "option-terminator");
  const scriptArgs = values.run !== undefined && terminator ? args.slice(terminator.index + 1) : [];
  const [target, ...others] = [values.run ?? [], positionals.slice(0, positionals.length - scriptArgs.length)].flat();
  if (!target) throw new UsageError("Name a source file. See endian-layout --help.");
  if (others.length > 0) throw new UsageError("Name one source file. A binary file goes after --sample.");
  const format = FORMATS.find((name) => name === values.format);
  if (!format) throw new UsageError(`"${values.format}" is not a format. Choose from ${FORMATS.join(", ")}.`);
  if (values.sample !== undefined && values.bytes !== undefined)
    throw new UsageError("Give --sample or --bytes, not both.");
  const sample = values.bytes === undefined ? values.sample : parseBytes(values.bytes);
  if (values.at !== undefined && sample === undefined) throw new UsageError("--at needs --sample or --bytes.");
  if (values.expect && sample === undefined) throw new UsageError("--expect needs --sample or --bytes.");
  if (values.expect && (values.run ?? values.call)) throw new UsageError("--expect does not go with --run or --call.");
  const declared = declaredTargetOf(target, values);
  if (declared && (values.call ?? values.run)) throw new UsageError("A declared struct has no code to run.");
  if ((format === "struct" || format === "c") && sample !== undefined)
    throw new UsageError(`--format ${format} prints source code, and takes no sample.`);
  const options: Options = {
    declared,
    isStartGiven: values.at !== undefined,
    given: parseSettings(values.set ?? []),
    expected: parseSettings(values.expect ?? []),
    target: parseTarget(target),
    sample,
    at: parseOffset(values.at ?? "0"),
    format,
    radix: values.hex ? 16 : 10,
  };
  return { ...options, execution: executionOf(values, options, scriptArgs) };
}

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true, tokens: true });
  } catch (error) {
    const [cause = ""] = causeOf(error).split(/\.\s|\.$/);
    throw new UsageError(`${cause}. See endian-layout --help.`);
  }
}

function parseTarget(text: string): Target {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?$/s.exec(text) ?? [];
  if (file === undefined || existsSync(text)) return { file: text };
  return { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
}
