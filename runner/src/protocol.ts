// What the command or the editor asks of the child process, and what it answers. Both travel as JSON.
import type { FieldGroup, LayoutField, SourcePlace } from "../../eslint-plugin/src/analysis/layout/index";

export const JOB_DESCRIPTOR = 3;
export const REPORT_DESCRIPTOR = 4;

export type Setting = number | boolean | string | null;

export interface Limits {
  seconds: number;
  fields: number;
}

export const DEFAULT_LIMITS: Limits = { seconds: 20, fields: 100_000 };

/** How many of its reads one place in the code shows one by one. The rest are summed up. */
export const MAX_PASSES = 1000;

interface ScriptProgram {
  kind: "script";
  file: string;
  /** Without any, the script gets the sample's path. */
  args: string[];
}

export interface FunctionProgram {
  kind: "function";
  file: string;
  line?: number;
  /** Where in the sample the function's bytes start. */
  at: number;
  settings: [name: string, value: Setting][];
}

export type Program = ScriptProgram | FunctionProgram;

export interface Job {
  program: Program;
  samplePath: string;
  limits: Limits;
}

export interface RunField extends LayoutField {
  offset: number;
  size: number;
  /** Given where the type does not say how to get it from the bytes: for text, and for packed numbers. */
  value?: number | string;
  decoded?: number | string | boolean;
  count?: number;
  /** Set where it is one element of the list that names it. */
  index?: number;
  /** For an array whose elements do not touch, the distance from the start of one to that of the next. */
  stride?: number;
  /** Set for a stretch that was read piecemeal: how many reads it stands for. */
  reads?: number;
  /** Set where the read threw, or gave nothing. */
  isFailed?: true;
  /** Set where the program did not finish, and read nothing after this. */
  isLast?: true;
}

export interface RunGroup extends FieldGroup {
  /** The function, and which of its calls this is. Absent for the program as a whole. */
  call?: string;
  /** An index into the record's groups. */
  parent?: number;
}

export type Ending =
  | { kind: "finished" }
  | { kind: "threw"; message: string }
  | { kind: "exited"; code: number }
  | { kind: "time limit" | "field limit"; limit: number };

export interface RunRecord {
  /** The script or function. */
  name: string;
  place: SourcePlace;
  /** The sample's. */
  size: number;
  /** By offset. */
  fields: RunField[];
  groups: RunGroup[];
  unread: { at: number; length: number }[];
  ending: Ending;
  /** The files that ran without being watched, as they could not be parsed. */
  unwatched?: string[];
}

/** A refusal says what is wrong with the job. */
export type Report = { record: RunRecord } | { refusal: string };
