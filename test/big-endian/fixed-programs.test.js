import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { RUNTIME, writeFixedCopy } from "../real-code/lint-source.js";
import { folderOf } from "../real-code/packages.js";
import { CASES } from "../support/cases.js";
import { correctPrograms } from "../support/correct.js";
import { toCommonJs } from "../support/execute.js";
import { applyEdit, fix, lint } from "../support/lint.js";
import { runOnBigEndian } from "./host.js";

const scratch = mkdtempSync(join(tmpdir(), "endian-fixed-"));

afterAll(() => rmSync(scratch, { recursive: true }));

/** Evaluates each `call` against its module, all in one big-endian process. */
function printOnBigEndian(programs) {
  const steps = programs.map(({ code, call, filename }, index) => {
    const file = join(scratch, `program-${index}.cjs`);
    writeFileSync(file, toCommonJs(code, filename));
    return `attempt(require(${JSON.stringify(file)}), (m) => ${call})`;
  });
  const script = join(scratch, "run.cjs");
  writeFileSync(
    script,
    `function attempt(m, call) {
      try {
        return require("node:util").inspect(call(m), { depth: null, breakLength: Infinity, compact: Infinity });
      } catch (error) {
        return "throws " + error.name;
      }
    }
    console.log(JSON.stringify([${steps.join(",\n")}]));`,
  );
  return JSON.parse(runOnBigEndian(script));
}

/** The autofix, or else the first suggestion. */
function mended(code, filename = "file.js") {
  const settings = { filename, runtime: RUNTIME };
  const output = fix(code, settings);
  return output === code ? applyEdit(code, lint(code, settings)[0].suggestions[0].fix) : output;
}

const PROGRAMS = [
  ["const a = Float32Array.of(1); return [...new Uint8Array(a.buffer)];", "[ 0, 0, 128, 63 ]"],
  ["const a = Uint16Array.of(0x1234); return Buffer.from(a.buffer).toString('hex');", "'3412'"],
  ["const a = Uint16Array.of(1, 2); return new DataView(a.buffer, 2).getUint8(0);", "2"],
  ["return new Uint32Array(Float64Array.of(1).buffer)[1];", "1072693248"],
  ["const b = Uint8Array.of(0, 0), w = new Uint16Array(b.buffer); w[0] = 1; return [...b];", "[ 1, 0 ]"],
  ["const w = new Uint16Array(1), b = new Uint8Array(w.buffer); w[0] = Number('1'); return [...b];", "[ 1, 0 ]"],
].map(([body, right]) => ({ name: body, bad: `export function f() { ${body} }`, call: "m.f()", right }));

describe("on a big-endian host", () => {
  it("programs that take the host's order are wrong before their fix, and right after it", () => {
    const programs = [...CASES.filter(({ rule }) => rule === "no-host-order-view"), ...PROGRAMS];
    const results = printOnBigEndian(
      programs.flatMap(({ bad, call, filename }) => [
        { code: bad, call },
        { code: mended(bad, filename), call },
      ]),
    );
    programs.forEach(({ name, right }, index) => {
      expect(results[2 * index], name).not.toBe(right);
      expect(results[2 * index + 1], name).toBe(right);
    });
  });

  it("every other case that has an autofix is right after it", () => {
    const fixed = CASES.map((each) => ({
      ...each,
      code: fix(each.bad, { filename: each.filename, runtime: RUNTIME }),
    }));
    const changed = fixed.filter(({ code, bad }) => code !== bad);
    expect(changed.length).toBeGreaterThan(5);
    expect(printOnBigEndian(changed)).toEqual(changed.map(({ right }) => right));
  });

  it("correct programs give the same result after --fix", () => {
    const programs = correctPrograms("same-result");
    const results = (change) => printOnBigEndian(programs.map((each) => ({ code: change(each), call: "m.run()" })));
    const before = results(({ code }) => code);
    expect(before.filter((result) => result.startsWith("throws"))).toEqual([]);
    expect(results(({ code, filename }) => fix(code, { filename, runtime: RUNTIME }))).toEqual(before);
  });

  it("kdbush reads back the index that it wrote, before and after --fix", () => {
    const spec = "kdbush@4.0.2";
    const fixed = join(scratch, "kdbush");
    writeFixedCopy(spec, fixed, { entry: { spec, sources: ["index.js"] } });
    const call = `{
      const index = new m.default(300, 4);
      for (let i = 0; i < 300; i++) index.add(i, 2 * i);
      const copy = m.default.from(index.finish().data);
      return [copy.numItems, copy.nodeSize, copy.range(10, 0, 12, 600).sort()];
    }`;
    const programs = [folderOf(spec), fixed].map((folder) => ({
      code: readFileSync(join(folder, "index.js"), "utf8"),
      call,
    }));
    expect(printOnBigEndian(programs)).toEqual(Array(2).fill("[ 300, 4, [ 10, 11, 12 ] ]"));
  });

  it("node-wav decodes 16-bit samples wrongly as published, and rightly after --fix", () => {
    const fixed = join(scratch, "node-wav");
    writeFixedCopy("node-wav@0.0.2", fixed);
    const header = "524946462a00000057415645666d7420100000000100010044ac000088580100020010006461746106000000";
    const call = `[...m.decode(Uint8Array.from(Buffer.from("${header}ff7f008000c0", "hex"))).channelData[0]]`;
    const programs = [folderOf("node-wav@0.0.2"), fixed].map((folder) => ({
      code: `module.exports = require(${JSON.stringify(join(folder, "index.js"))});`,
      call,
    }));
    const [before, after] = printOnBigEndian(programs);
    expect(before).toMatch(/^\[ -0\.0039/);
    expect(after).toBe("[ 1, -1, -0.5 ]");
  });
});
