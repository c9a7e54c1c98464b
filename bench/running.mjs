// What `endian-layout --run` costs, as a ratio to running the same script with Node alone.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installed } from "../test/real-code/parsers/install.js";
import { wavOf } from "../test/runner/samples.js";
import { median, print, root } from "./ratios.mjs";

const ROUNDS = 5;
const TARGET = 10;
const PACKAGES = ["wav-decoder@1.3.0", "node-wav@0.0.2", "wavefile@11.0.0", "node-stream-zip@1.17.0", "fflate@0.8.2"];

const packages = installed("bench", PACKAGES);
const require = createRequire(join(packages, "package.json"));
const path = (name) => JSON.stringify(require.resolve(name));

/** 100 files of text, which deflate to about 1 MB in all. */
function zipOf() {
  let state = 1;
  const word = () => ((state = (state * 48271) % 2147483647) % 5000).toString(36);
  const files = Array.from({ length: 100 }, (_, index) => [
    `file-${index}.txt`,
    Buffer.from(Array.from({ length: 4700 }, word).join(" ")),
  ]);
  return require("fflate").zipSync(Object.fromEntries(files));
}

const BYTES = 'const bytes = require("node:fs").readFileSync(process.argv[2]);';
const JOBS = [
  ["wav-decoder", "10MB.wav", `${BYTES} require(${path("wav-decoder")}).decode.sync(bytes);`],
  ["node-wav", "10MB.wav", `${BYTES} require(${path("node-wav")}).decode(bytes);`],
  ["wavefile", "10MB.wav", `${BYTES} new (require(${path("wavefile")}).WaveFile)(bytes).getSamples();`],
  [
    "a loop that joins bytes",
    "10MB.wav",
    `${BYTES} const samples = new Int16Array((bytes.length - 44) / 2);
     for (let i = 0; i < samples.length; i++) samples[i] = bytes[44 + 2 * i] | (bytes[45 + 2 * i] << 8);`,
  ],
  [
    "node-stream-zip",
    "1MB.zip",
    `const zip = new (require(${path("node-stream-zip")}).async)({ file: process.argv[2] });
     zip.entries().then(async (entries) => { for (const name in entries) await zip.entryData(name); await zip.close(); });`,
  ],
  ["fflate, which inflates in JavaScript", "1MB.zip", `${BYTES} require(${path("fflate")}).unzipSync(bytes);`],
];

/** Of a process and its children, on all their threads. */
function cpuSeconds(...args) {
  const script = 'TIMEFORMAT="%3U %3S"; time "$@" >/dev/null 2>&1';
  const { status, stderr } = spawnSync("bash", ["-c", script, "bash", process.execPath, ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${args.join(" ")} exited with ${status}.`);
  const [user, system] = stderr.split(" ").map(Number);
  return user + system;
}

const folder = mkdtempSync(join(tmpdir(), "endian-bench-"));
try {
  writeFileSync(join(folder, "10MB.wav"), wavOf(2_500_000, 2));
  writeFileSync(join(folder, "1MB.zip"), zipOf());
  for (const [title, name, code] of JOBS) {
    const [script, sample] = [join(folder, "script.cjs"), join(folder, name)];
    writeFileSync(script, code);
    const watched = [join(root, "dist/endian-layout.cjs"), "--run", script, "--sample", sample];
    const ratios = Array.from({ length: ROUNDS }, () => cpuSeconds(...watched) / cpuSeconds(script, sample));
    print(`${name}: ${title}`, median(ratios), TARGET);
  }
} finally {
  rmSync(folder, { recursive: true });
}
