// The child process. It sets up the watcher, runs the program as Node would, and reports as the process ends.
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { WATCHER } from "../instrument/sites";
import {
  type Ending,
  type FunctionProgram,
  type Job,
  JOB_DESCRIPTOR,
  type Report,
  REPORT_DESCRIPTOR,
} from "../protocol";
import { recordOf, type Subject } from "../report/record";
import { watchAccessors } from "../watch/accessors";
import { watchConsumers } from "../watch/consumers";
import { watchBufferCopies } from "../watch/copies";
import { showWrittenText } from "../watch/disguises";
import { watchFiles } from "../watch/files";
import { log } from "../watch/reads";
import { openSample } from "../watch/sample";
import { Watcher } from "../watch/watcher";
import { prepareCall } from "./call";
import { watchLoaders } from "./loaders";
import { mapStacks } from "./stacks";
import { needsCompiling, typeOfImported } from "./typescript";

const MAX_MESSAGE_LENGTH = 500;
const HANDOVER = `${WATCHER}0`;

// The program may replace any of these.
const [write, exit, uptime, stringify] = [
  writeFileSync,
  process.exit.bind(process),
  process.uptime.bind(process),
  JSON.stringify,
];

const { program, samplePath, limits } = JSON.parse(readFileSync(JOB_DESCRIPTOR, "utf8")) as Job;
const file = realpathSync(program.file);
const start = { range: [0, 0] as [number, number], line: 1, column: 1, endLine: 1, endColumn: 1 };
let subject: Subject = { name: path.basename(file), file, place: start };
let thrown: Ending | undefined;
let hasReported = false;

function report(answer: () => Report): void {
  if (hasReported) return;
  hasReported = true;
  write(REPORT_DESCRIPTOR, stringify(answer()));
}

/** Nothing more of the program's runs. It could catch an error. */
function stop(answer: () => Report): void {
  if (hasReported) return;
  report(answer);
  process.removeAllListeners("exit");
  exit(1);
}

function stopAt(kind: "time limit" | "field limit", limit: number): void {
  stop(() => ({ record: recordOf(subject, { kind, limit }) }));
}

function messageOf(error: unknown): string {
  const text =
    error instanceof Error ? `${error.name}: ${error.message}` : typeof error === "string" ? error : inspect(error);
  return text.slice(0, MAX_MESSAGE_LENGTH);
}

/** Node would quote the line that threw as we have rewritten it. */
function die(error: unknown): void {
  thrown = { kind: "threw", message: messageOf(error) };
  write(2, `${inspect(error)}\n`);
  exit(1);
}

function watchEndings(): void {
  process.on("uncaughtExceptionMonitor", (error) => {
    if (process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback()) die(error);
  });
  process.on("exit", (code) => {
    report(() => ({
      record: recordOf(subject, thrown ?? (code === 0 ? { kind: "finished" } : { kind: "exited", code })),
    }));
  });
  const timeUp = () => {
    stopAt("time limit", limits.seconds);
  };
  setTimeout(timeUp, limits.seconds * 1000).unref();
  log.maxFields = limits.fields;
  log.onFull = () => {
    stopAt("field limit", limits.fields);
  };
}

async function callFunction(called: FunctionProgram, watcher: Watcher): Promise<void> {
  try {
    const prepared = await prepareCall({ ...called, file }, samplePath, watcher);
    subject = prepared.subject;
    console.log(inspect(await prepared.run(), { depth: 8 }));
    exit(0);
  } catch (error) {
    if (error instanceof UsageError) stop(() => ({ refusal: error.message }));
    die(error);
  }
}

const deadline = uptime() + limits.seconds;
const watcher = new Watcher(() => {
  if (uptime() > deadline) stopAt("time limit", limits.seconds);
});
// A constant of the global scope is no property of `globalThis`, so the program does not come across it.
Reflect.set(globalThis, HANDOVER, watcher);
runInThisContext(`const ${WATCHER} = ${HANDOVER};`);
Reflect.deleteProperty(globalThis, HANDOVER);

openSample(samplePath);
const text = readFileSync(file, "utf8");
const target = program.kind === "function" ? { file, line: program.line } : undefined;
watchLoaders(target, target !== undefined || /\b(?:import|export)\b/.test(text));
watchFiles();
watchBufferCopies();
watchAccessors(watcher);
watchConsumers(watcher);
showWrittenText();
mapStacks();
watchEndings();
Module.syncBuiltinESMExports();

process.execArgv = [];
delete process.env.ELECTRON_RUN_AS_NODE;
if (program.kind === "function") {
  void callFunction(program, watcher);
} else {
  process.argv = [process.execPath, program.file, ...(program.args.length > 0 ? program.args : [samplePath])];
  // Node would take TypeScript for CommonJS before any hook has seen it.
  if (needsCompiling(file) && typeOfImported(file, text) === "module") import(pathToFileURL(file).href).catch(die);
  else Module.runMain();
}
