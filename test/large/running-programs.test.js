import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { parseOptions } from "../../language-server/src/layout-command/options";
import { Workspace } from "../language-server/support/workspace.js";
import { expectToLoad, LOADING } from "../runner/programs.js";
import { COMMAND, command, counting, lineOf, node, recordOf } from "../runner/run.js";

const READ = 'const b = require("node:fs").readFileSync(process.argv[2]);\n';

/** Each reads the byte at its own index in this list, times 100, from `file`. */
const ENTRANCES = [
  "fs.readFileSync(file)[AT]",
  "fs.readFileSync(pathToFileURL(file), 'latin1').charCodeAt(AT)",
  "(await promisify(fs.readFile)(file))[AT]",
  "(await fs.promises.readFile(file, { encoding: 'binary' })).charCodeAt(AT)",
  "(fs.readSync(fs.openSync(file), scratch, 1, 2, AT), scratch[1])",
  "(fd = fs.openSync(file), fs.readSync(fd, Buffer.alloc(AT)), fs.readSync(fd, scratch, { length: 1 }), scratch[0])",
  "(await promisify(fs.read)(fs.openSync(file), scratch, 0, 4, AT)).buffer[0]",
  "(await (handle = await fs.promises.open(file)).read({ position: AT })).buffer[0]",
  "(await handle.readv([Buffer.alloc(2), scratch], AT - 2), await handle.close(), scratch[0])",
  "Buffer.concat(await fs.createReadStream(file, { start: 50, highWaterMark: 64 }).toArray())[AT - 50]",
  "(await first(fs.createReadStream(file, { highWaterMark: 64 }).pipe(new PassThrough()), AT + 1))[AT]",
  "(await consumers.buffer(fs.createReadStream(file)))[AT]",
  "(await fs.createReadStream(file, { encoding: 'latin1', start: AT }).toArray())[0].charCodeAt(0)",
];

const workspace = new Workspace({
  ...LOADING.files,
  "counting.bin": counting(1400),
  "other.bin": counting(1399),
  "syntax.cjs": readFileSync(path.join(import.meta.dirname, "../runner/syntax.cjs"), "utf8"),
  "entrances.mjs": `import fs from "node:fs";
import { PassThrough } from "node:stream";
import consumers from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
const [file, other] = process.argv.slice(2), scratch = Buffer.alloc(4), out = {};
let fd, handle;
const first = (stream, size) => new Promise((resolve) => stream.on("readable", () => {
  const chunk = stream.read(size);
  if (chunk) resolve(chunk);
}));
${ENTRANCES.map((code, index) => `out.way${index} = ${code.replaceAll("AT", 100 * (index + 1))};`).join("\n")}
fs.readSync(fs.openSync(other), scratch, 0, 4, 900);
out.others = [fs.readFileSync(other)[7], scratch[2]];`,
  "boxes.cjs": `${READ}const u8 = (at) => b[at];
function box(at, depth) {
  const kind = u8(at), size = u8(at + 1);
  return depth === 0 ? { kind, size } : { kind, size, children: [box(at + 4, depth - 1), box(at + 6, depth - 1)] };
}
console.log(box(0, 1).children.length, process.argv.length);`,
  "short.cjs": `${READ}const header = { kind: b[0] };
header.size = b.readUInt32BE(1);`,
  "rejects.mjs": `import { readFileSync } from "node:fs";
const b = readFileSync(process.argv[2]);
const kind = await b[0], magic = b.readUInt16BE(1);
throw new Error("bad <b>magic</b> \\u001b" + magic);`,
  "exits.cjs": `${READ}const wide = b[2] | (b[3] << 8);\nprocess.exit(3);`,
  "spins.cjs": `${READ}const kind = b[0];\nfor (let at = 0; ; ) try { while (b[at++] !== 7); } catch {}`,
  "waits.cjs": `${READ}const kind = b[0];\nsetInterval(() => {}, 1000);`,
  "greedy.cjs": `${READ}const all = {};\nfor (let at = 0; ; at++) all["key" + at] = b[at % b.length];`,
  "idle.cjs": "",
  "announces.cjs": "process.stdout.write(process.argv[2]); setInterval(() => {}, 1000);",
  "decoder.js": `function Decoder(bytes, port) {
  if (port !== 2) return {};
  var hex = bytes.slice(0, 1).map(function (byte) { return "x" + byte; });
  return { battery: (((bytes[0] << 8) | bytes[1]) & 0x3fff) / 1000, temperature: (((bytes[2] << 24) >> 16) | bytes[3]) / 100, hex };
}
function decodeUplink(input) {
  return { data: Decoder(input.bytes, input.fPort) };
}`,
  "shapes.ts": `export const viewed = (view: DataView) => ({ x: view.getInt16(0) });
export class Packet {
  constructor(private bytes: Buffer) {}
  read() {
    return { x: this.bytes.readInt16BE(0) };
  }
  static async from(buffer: ArrayBuffer) {
    return { x: new DataView(buffer).getInt16(0) };
  }
}`,
});
afterAll(() => workspace.remove());

const onBytes = (script, bytes, ...flags) => ["--run", script, "--bytes", bytes, ...flags];
const onCounting = (script, ...flags) => ["--run", script, "--sample", "counting.bin", ...flags];

test("a program prints what it would without us, to standard error, and no file changes", () => {
  const files = readdirSync(workspace.root, { recursive: true });
  const plain = node(workspace, ["syntax.cjs", "counting.bin"]);
  expect(plain).toMatchObject({ status: 0, stderr: "" });
  expect(recordOf(workspace, onCounting("syntax.cjs")).printed).toBe(plain.stdout);
  expect(readdirSync(workspace.root, { recursive: true })).toEqual(files);
});

test.each(LOADING.scripts)("%s is watched with what it loads", (...script) => {
  expectToLoad(expect, workspace, recordOf(workspace, onCounting(script[0])), script);
});

test("the sample is known by whichever way it is read, and another file is not", () => {
  const { fields, printed } = recordOf(workspace, onCounting("entrances.mjs", "--", "./counting.bin", "other.bin"));
  expect(printed).toBe("");
  expect(fields.map(({ at, name }) => [at, name])).toEqual(
    ENTRANCES.map((_, index) => [100 * (index + 1), `way${index}`]),
  );
});

test("fields nest by the calls that read them, and unread bytes are marked", () => {
  const { stdout, stderr, status } = command(workspace, onBytes("boxes.cjs", "01 02 AA BB 03 04 05 06 CC"));
  expect([stderr, status]).toEqual(["2 3\n", 0]);
  expect(stdout).toMatchInlineSnapshot(`
    "boxes.cjs as it ran, read 6 of 9 bytes

    offset  size  type      name  value  other order  other sign
    box
         0     1  uint8     kind      1                        1
         1     1  uint8     size      2                        2
         2     2  not read        AA BB
    box › box[0]
         4     1  uint8     kind      3                        3
         5     1  uint8     size      4                        4
    box › box[1]
         6     1  uint8     kind      5                        5
         7     1  uint8     size      6                        6
         8     1  not read           CC

       0  01 02 AA BB 03 04 05 06 CC                       .........
    "
  `);
});

describe("a program that does not finish", () => {
  test("has the read that threw marked, and its stack as it was written", () => {
    const { fields, ending, printed, status } = recordOf(workspace, onBytes("short.cjs", "01 02 03"));
    expect(fields).toMatchObject([
      { name: "kind", value: 1 },
      { at: 1, length: 4, type: "uint32", isFailed: true, isPastEnd: true, places: [{ line: 3, column: 15 }] },
    ]);
    expect(ending).toEqual({ kind: "threw", message: expect.stringMatching(/^RangeError: /) });
    expect(printed).toContain("short.cjs:3:17");
    expect(printed).not.toMatch(/\$\$e|endian-run/);
    expect(status).toBe(0);
  });

  test("has its last read marked, and its message stays text", () => {
    const { stdout } = command(workspace, onBytes("rejects.mjs", "01 02 03", "--format", "markdown"));
    expect(stdout).toContain("`magic (last read)` | 515");
    expect(stdout).toContain("The program threw: `Error: bad <b>magic</b> \\u001b515`");
  });

  test("has a join that ran off the end marked", () => {
    const { fields, ending } = recordOf(workspace, onBytes("exits.cjs", "01 02 03"));
    expect(fields).toMatchObject([{ at: 2, length: 2, name: "wide", isFailed: true, isPastEnd: true }]);
    expect(ending).toEqual({ kind: "exited", code: 3 });
  });

  test.each(["spins.cjs", "waits.cjs"])("is stopped at the time limit: %s", (script) => {
    const { stdout } = command(workspace, onBytes(script, "01 02", "--timeout", "0.5"));
    expect(stdout).toContain("The program was stopped at the time limit of 0.5 s.");
    expect(stdout).toMatch(/ uint8 +kind/);
  });

  test("is stopped at the limit on fields", () => {
    const { fields, ending, isCutShort } = recordOf(workspace, onCounting("greedy.cjs", "--max-fields", "50"));
    expect([fields.length, ending, isCutShort]).toEqual([50, { kind: "field limit", limit: 50 }, true]);
  });
});

test("a signal ends the program, and leaves no temporary sample", async () => {
  const child = spawn(process.execPath, [COMMAND, ...onBytes("announces.cjs", "00")], { cwd: workspace.root });
  const [samplePath] = await once(child.stderr.setEncoding("utf8"), "data");
  expect(existsSync(samplePath)).toBe(true);
  child.kill("SIGTERM");
  // The pipe closes only once the program has gone too.
  expect(await once(child, "close")).toEqual([null, "SIGTERM"]);
  expect(existsSync(samplePath)).toBe(false);
});

test("a program that reads nothing gives exit code 1", () => {
  expect(command(workspace, onCounting("idle.cjs"))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/read nothing/),
  });
});

describe("--call", () => {
  const call = (place, ...flags) => [place, "--call", "--bytes", "CB F6 FF 38", ...flags];

  test.each([
    ["decoder.js:3", "port=2"],
    ["decoder.js:6", "fPort=2"],
  ])("calls a function that is not exported: %s", (place, setting) => {
    const { fields, printed } = recordOf(workspace, call(place, "--set", setting));
    expect(fields.filter(({ length }) => length === 2).map((field) => [lineOf(field), field.decoded])).toEqual([
      ["0+2 uint16 BE null = 52214", undefined],
      ["0+2 14 bits BE from 0 battery = 3062", 3.062],
      ["2+2 int16 BE temperature = -200", -2],
    ]);
    expect(printed).toContain("hex: [ 'x203' ]");
  });

  test.each([1, 5, 7])("gives the function on line %i the kind of bytes that it takes", (line) => {
    const { fields } = recordOf(workspace, call(`shapes.ts:${line}`, "--at", "2"));
    expect(fields.map(lineOf)).toEqual(["2+2 int16 BE x = -200"]);
  });

  test.each([
    [call("decoder.js"), /several functions.*lines 1, 6/],
    [call("decoder.js:1", "--set", "prot=2"), /takes no "prot"\. It takes port\./],
    [call("idle.cjs:1"), /No function at idle\.cjs:1/],
    [call("missing.js:1"), /Cannot read missing\.js: no such file/],
  ])("refuses %j", (args, message) => {
    expect(command(workspace, args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test.each([
  ["--run a.js", /--run needs --sample or --bytes/],
  ["a.js --call", /--call needs --sample or --bytes/],
  ["--run a.js b.js --bytes 00", /Name one source file/],
  ["--run a.js --call --bytes 00", /not both/],
  ["--run a.js --bytes 00 --set a=1", /do not apply to a script/],
  ["--run a.js --bytes 00 --timeout soon", /--timeout takes a number/],
  ["--run a.js --bytes 00 --max-fields 0", /--max-fields takes a number/],
  ["a.js --timeout 1", /need --run or --call/],
  ["a.js --call --bytes 00 --set port", /not a name and a value/],
])("%s is refused", (args, message) => {
  expect(() => parseOptions(args.split(" "))).toThrow(message);
});

test("ESLint's plugin holds nothing of the runner", () => {
  const dist = (name) => readFileSync(path.join(import.meta.dirname, "../../dist", name), "utf8");
  expect(dist("endian-layout.cjs")).toContain("endian-run.cjs");
  for (const name of ["index.cjs", "rules.cjs", "endian-lint.cjs", "endian-language-server.cjs"])
    expect(dist(name).includes("endian-run.cjs")).toBe(false);
});
