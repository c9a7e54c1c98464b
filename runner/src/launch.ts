// Starts the child process. Nothing else in the project runs a user's code.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { causeOf, UsageError } from "../../eslint-plugin/src/cli/errors";
import {
  type Job,
  JOB_DESCRIPTOR,
  type Limits,
  type Program,
  type Report,
  REPORT_DESCRIPTOR,
  type RunRecord,
} from "./protocol";

const CHILD_FILE = "endian-run.cjs";
/** A program that is stuck outside JavaScript cannot be stopped from within. */
const GRACE_SECONDS = 10;
/** In KB. Instrumented functions have larger frames, and must recurse as deep as they did. */
const STACK_SIZE = 3900;
const ENGINE_FLAGS = [
  `--stack-size=${STACK_SIZE}`,
  // Node 20 has no quick optimising compiler, and would spend a fifth of a run on code that is about to go cold.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=600000"] : []),
];

interface Launch {
  /** The folder that holds the child's bundle. */
  home: string;
  program: Program;
  /** A path, or the bytes themselves. */
  sample: string | Uint8Array;
  limits: Limits;
  cwd?: string;
  /** Is given what the program prints. Without it, the program has our standard input and error. */
  onOutput?: (text: string) => void;
  signal?: AbortSignal;
}

/** Throws a `UsageError` if there is nothing to show. */
export async function runProgram(launch: Launch): Promise<RunRecord> {
  const { program, sample } = launch;
  requireFile(program.file);
  if (typeof sample === "string") {
    requireFile(sample);
    return await runOn(launch, path.resolve(sample));
  }
  const folder = mkdtempSync(path.join(tmpdir(), "endian-run-"));
  try {
    const samplePath = path.join(folder, "sample.bin");
    writeFileSync(samplePath, sample);
    return await runOn(launch, samplePath);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function requireFile(file: string): void {
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a regular file");
    accessSync(file, constants.R_OK);
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}

async function runOn({ home, program, limits, cwd, onOutput, signal }: Launch, samplePath: string): Promise<RunRecord> {
  const child = spawn(process.execPath, [...ENGINE_FLAGS, path.join(home, CHILD_FILE)], {
    cwd,
    signal,
    killSignal: "SIGKILL",
    timeout: Math.ceil((limits.seconds + GRACE_SECONDS) * 1000),
    // An editor's executable is Node only if it is told to be.
    env: process.versions.electron ? { ...process.env, ELECTRON_RUN_AS_NODE: "1" } : process.env,
    stdio: onOutput ? ["ignore", "pipe", "pipe", "pipe", "pipe"] : [0, 2, 2, "pipe", "pipe"],
  });
  if (onOutput) for (const stream of [child.stdout, child.stderr]) stream?.setEncoding("utf8").on("data", onOutput);
  const job: Job = { program: { ...program, file: path.resolve(program.file) }, samplePath, limits };
  // If the child dies before it has read this, its exit says why.
  (child.stdio[JOB_DESCRIPTOR] as Writable).on("error", () => undefined).end(JSON.stringify(job));

  const [answer] = await Promise.all([text(child.stdio[REPORT_DESCRIPTOR] as Readable), once(child, "exit")]);
  if (!answer.endsWith("}")) throw new UsageError(silenceOf(child, limits));
  const report = JSON.parse(answer) as Report;
  if ("refusal" in report) throw new UsageError(report.refusal);
  return report.record;
}

function silenceOf({ killed, signalCode, exitCode }: ChildProcess, { seconds }: Limits): string {
  if (killed)
    return `The program was stuck outside JavaScript at the time limit of ${seconds} s, so what it had read is lost.`;
  return `The program ended ${signalCode ? `by ${signalCode}` : `with code ${exitCode ?? 0}`} before it could say what it had read.`;
}
