// The flags that have the code run.
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { DEFAULT_LIMITS, type Limits, type Program } from "../../../runner/src/protocol";
import { parseSettings } from "../layout-tables/settings";
import type { Options } from "./options";

const MAX_SECONDS = 86_400;

export const EXECUTION_FLAGS = {
  run: { type: "string" },
  call: { type: "boolean" },
  timeout: { type: "string" },
  "max-fields": { type: "string" },
} as const;

interface Values {
  run?: string;
  call?: boolean;
  timeout?: string;
  "max-fields"?: string;
  set?: string[];
}

export interface Execution {
  program: Program;
  sample: string | Uint8Array;
  limits: Limits;
}

/** Nothing unless `--run` or `--call` is given. `args` are for the script. */
export function executionOf(values: Values, { target, sample, at }: Options, args: string[]): Execution | undefined {
  const { run, call, timeout, "max-fields": maxFields, set = [] } = values;
  if (run === undefined && !call) {
    if ((timeout ?? maxFields) !== undefined) throw new UsageError("--timeout and --max-fields need --run or --call.");
    return undefined;
  }
  if (run !== undefined && call) throw new UsageError("Give --run for a script or --call for a function, not both.");
  if (sample === undefined) throw new UsageError(`${call ? "--call" : "--run"} needs --sample or --bytes.`);
  if (!call && (at !== 0 || set.length > 0))
    throw new UsageError("--at and --set do not apply to a script. Give it its own arguments after --.");

  const limits = {
    seconds: limitIn(timeout, "--timeout", MAX_SECONDS) ?? DEFAULT_LIMITS.seconds,
    fields: Math.ceil(limitIn(maxFields, "--max-fields", Number.MAX_SAFE_INTEGER) ?? DEFAULT_LIMITS.fields),
  };
  const program: Program =
    run === undefined
      ? { kind: "function", file: target.file, line: target.line, at, settings: [...parseSettings(set)] }
      : { kind: "script", file: run, args };
  return { program, sample, limits };
}

function limitIn(text: string | undefined, flag: string, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (Number(text) > 0 && Number(text) <= most) return Number(text);
  throw new UsageError(`${flag} takes a number above 0 and up to ${most}, not "${text}".`);
}
