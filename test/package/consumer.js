import fs from "node:fs";
import path from "node:path";
import { expect, inject } from "vitest";
import { attempt, run } from "./shell.js";

/** One hazard for each of four rules. The last two give wrong values on any machine. */
export const PROGRAM = `const bytes = new Uint8Array([0x80, 0x00, 0x00, 0x01]);
const view = new DataView(Uint8Array.of(0x80, 0x00).buffer);
const signed = new Int8Array([0x13, 0x0a, -0x41]);
const firstWord = (buffer) => new Uint16Array(buffer, 0, 1)[0];

console.log(firstWord(bytes.buffer));
console.log(view.getUint16(0));
console.log(((bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3]) === 0x80000001);
console.log((signed[0] << 16) | (signed[1] << 8) | signed[2]);
`;
export const TYPED_PROGRAM = `${PROGRAM.replace("(buffer)", "(buffer: ArrayBuffer)")}export {};\n`;
export const RULES = ["no-host-order-view", "explicit-byte-order", "no-shift-overflow", "no-unmasked-signed-byte"];
const RIGHT_OUTPUT = "128\n32768\ntrue\n1247935\n";

/** A new project outside the repository, with the given packages installed by npm. */
export async function createConsumer({ dev = [], production = [], manifest = { name: "consumer", private: true } }) {
  const root = fs.mkdtempSync(path.join(inject("scratch"), "consumer-"));
  const binary = (name) => path.join(root, "node_modules/.bin", name);
  const consumer = {
    root,
    binary,
    read: (name) => fs.readFileSync(path.join(root, name), "utf8"),
    write: (name, text) => fs.writeFileSync(path.join(root, name), text),
    versionOf: (name) => JSON.parse(consumer.read(`node_modules/${name}/package.json`)).version,
    node: (...args) => run(root, process.execPath, ...args),
    attempt: (name, ...args) => attempt(root, binary(name), ...args),
    run: (name, ...args) => run(root, binary(name), ...args),
  };
  consumer.write("package.json", JSON.stringify({ type: "module", ...manifest }));
  const install = ["install", "--no-audit", "--no-fund"];
  if (production.length > 0) await run(root, "npm", ...install, ...production);
  if (dev.length > 0) await run(root, "npm", ...install, "--save-dev", ...dev);
  return consumer;
}

export async function expectRightOutput(consumer, file) {
  expect(await consumer.node(file)).toBe(RIGHT_OUTPUT);
}

/** Has a linter report and fix the program, as a module and as CommonJS, and runs the result. */
export async function expectToFindAndFix(consumer, linter, runtime = "eslint-plugin-endian/runtime") {
  for (const file of ["program.mjs", "program.cjs"]) {
    consumer.write(file, PROGRAM);
    expect(await consumer.node(file)).not.toBe(RIGHT_OUTPUT);

    const { status, stdout, stderr } = await consumer.attempt(linter, file);
    for (const rule of RULES) expect(stdout + stderr).toContain(rule);
    expect(status).toBe(1);

    await consumer.run(linter, "--fix", file);
    expect(consumer.read(file)).toContain(`"${runtime}"`);
    await expectRightOutput(consumer, file);
    await consumer.run(linter, file);
  }
}

/** The README's own. */
export const ESLINT_CONFIG = /^```js\n(import endian .*?)^```/ms.exec(
  fs.readFileSync(new URL("../../README.md", import.meta.url), "utf8"),
)[1];

export async function writeOxlintConfig(consumer) {
  const preset = await consumer.node(
    "--print",
    'JSON.stringify(require("eslint-plugin-endian").configs.recommended.rules)',
  );
  const config = { jsPlugins: ["eslint-plugin-endian"], categories: { correctness: "off" }, rules: JSON.parse(preset) };
  consumer.write(".oxlintrc.json", JSON.stringify(config));
}
