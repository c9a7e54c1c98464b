// Measures the built server over stdio, beside ESLint and its parser in this process. Run `npm run build` first.
import { setTimeout as sleep } from "node:timers/promises";
import * as typescriptParser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import * as espree from "espree";
import endian from "../dist/index.js";
import { Editor } from "../test/language-server/support/editor.js";
import { Workspace } from "../test/language-server/support/workspace.js";

const WARM_UP_ROUNDS = 10;
const ROUNDS = 15;
const LONGER_THAN_A_TYPING_PAUSE_MS = 220;
const REACHING_FOR_THE_MOUSE_MS = 600;
const PARSE_OPTIONS = {
  ecmaVersion: "latest",
  sourceType: "module",
  range: true,
  loc: true,
  tokens: true,
  comment: true,
};

const DIALECTS = [
  { name: "JavaScript", file: "parser.js", parse: espree.parse, languageOptions: {} },
  { name: "With a config", file: "configured/parser.js", parse: espree.parse, languageOptions: {} },
  {
    name: "TypeScript",
    file: "parser.ts",
    parse: typescriptParser.parseForESLint,
    languageOptions: { parser: typescriptParser },
  },
];

const HOVERS = ["view = new", "getUint16(at", "<< 16", "Float32Array", "0x52494646"];

// Optimised code is counted in the heap, and comes and goes by megabytes, which would hide a leak.
const HEAP_FLAGS = ["--expose-gc", "--no-opt", "--no-flush-bytecode"];
// The server hands its flags on to the process that lints, and logs what that prints.
const HEAP_PROBE = `if (process.send) console.log("pid " + process.pid);
  process.on("SIGUSR2", () => { gc(); gc(); console.log("heap " + process.memoryUsage().heapUsed); });`;

function chunkReader(index) {
  return `export function readChunk${index}(buffer, start) {
  const view = new DataView(buffer);
  const bytes = new Uint8Array(buffer);
  if (view.getUint32(start, false) !== 0x52494646) throw new Error("Bad chunk ${index}");
  let at = start + 4;
  const kind = view.getUint16(at, true);
  at += 2;
  const count = view.getUint16(at, true);
  at += 2;
  const size = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  at += 4;
  const points = [];
  for (let point = 0; point < count; point++) {
    points.push({ x: view.getFloat32(at, true), y: view.getFloat32(at + 4, true) });
    at += 8;
  }
  const samples = ${index % 10 === 0 ? "new Float32Array(buffer, 64, count)" : "points.map(({ x }) => x * size)"};
  return { kind, size, points, samples };
}

`;
}

function parserOf(lineCount) {
  const linesEach = chunkReader(0).split("\n").length - 1;
  return Array.from({ length: lineCount / linesEach }, (_, index) => chunkReader(index)).join("");
}

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function report(what, measured, baseline, unit, target) {
  const ratio = measured / baseline;
  const figures = `${measured.toFixed(1)} / ${baseline.toFixed(1)} ${unit}`;
  console.log(
    `${what.padEnd(58)}${figures.padStart(20)}  ${ratio.toFixed(2)}  target ${target}  ${ratio < target ? "met" : "MISSED"}`,
  );
}

function typeInto(editor, uri) {
  const start = { line: 0, character: 0 };
  return editor.change(uri, " ", { start, end: start });
}

async function measureSpeed({ name, file, parse, languageOptions }, workspace) {
  const text = parserOf(2000);
  const filePath = workspace.path(file);
  const overrideConfig = [endian.configs.recommended, { files: [file], languageOptions }];
  const eslint = new ESLint({ cwd: workspace.root, overrideConfigFile: true, overrideConfig });
  const editor = await Editor.start();
  const uri = await editor.open(workspace.uri(file), text);
  const rounds = [];

  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    const times = { parse: await timeOf(() => parse(text, { ...PARSE_OPTIONS, filePath })) };
    times.eslint = await timeOf(() => eslint.lintText(text, { filePath }));
    await sleep(LONGER_THAN_A_TYPING_PAUSE_MS);
    times.diagnostics = await timeOf(() => typeInto(editor, uri).then(() => editor.diagnostics(uri)));
    await sleep(REACHING_FOR_THE_MOUSE_MS);
    await editor.diagnostics(uri);
    for (const snippet of HOVERS) {
      const request = { textDocument: { uri }, position: editor.positionOf(uri, snippet) };
      times[snippet] = await timeOf(async () => {
        if (!(await editor.request("textDocument/hover", request))) throw new Error(`No hover on ${snippet}`);
      });
    }
    if (round >= WARM_UP_ROUNDS) rounds.push(times);
  }
  await editor.stop();

  const typical = (key) => median(rounds.map((times) => times[key]));
  report(`${name}: slowest kind of hover / a parse`, Math.max(...HOVERS.map(typical)), typical("parse"), "ms", 0.1);
  report(`${name}: diagnostics after an edit / ESLint's run`, typical("diagnostics"), typical("eslint"), "ms", 1.5);
}

async function measureMemory(what, count, step) {
  const editor = await Editor.start({ nodeOptions: [...HEAP_FLAGS, "--import", `data:text/javascript,${HEAP_PROBE}`] });
  const logged = async (word) => {
    const { message } = await editor.waitFor("window/logMessage", ({ message }) => message.startsWith(`${word} `));
    return Number(message.slice(word.length));
  };
  const linterPid = logged("pid");
  async function heapAfter(first, last) {
    for (let index = first; index < last; index++) await step(editor, index);
    await editor.diagnostics("untitled:wait-for-the-server");
    let bytes = 0;
    for (const pid of [editor.process.pid, await linterPid]) {
      editor.received.length = 0;
      process.kill(pid, "SIGUSR2");
      bytes += await logged("heap");
    }
    return bytes / 2 ** 20;
  }
  const warmUp = 200;
  const before = await heapAfter(0, warmUp);
  const after = await heapAfter(warmUp, warmUp + count);
  await editor.stop();
  report(`Heap after ${count} ${what} / before`, after, before, "MiB", 1.05);
}

const workspace = new Workspace({
  "configured/eslint.config.mjs": `import endian from "eslint-plugin-endian"; export default [endian.configs.recommended];`,
}).install("eslint", "eslint-plugin-endian");
try {
  for (const dialect of DIALECTS) await measureSpeed(dialect, workspace);

  const text = parserOf(100);
  await measureMemory("edits", 1000, async (editor, index) => {
    const uri = workspace.uri("edited.js");
    await (index === 0 ? editor.open(uri, text) : typeInto(editor, uri));
    await Promise.all([editor.hover(uri, HOVERS[0]), editor.actions(uri, "Float32Array")]);
  });
  await measureMemory("files opened and closed", 500, async (editor, index) => {
    const uri = await editor.open(workspace.uri(`folder-${index}/file.js`), text);
    await Promise.all([editor.diagnostics(uri), editor.hover(uri, HOVERS[0])]);
    await editor.close(uri);
  });
} finally {
  workspace.remove();
}
