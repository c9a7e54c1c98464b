// Summaries of published reader classes, checked against what their methods do when they are run.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { accessAt } from "../../eslint-plugin/src/analysis/facts/accesses.ts";
import { valueOf } from "../../eslint-plugin/src/analysis/graph/bodies.ts";
import { askIn } from "../eslint-plugin/analysis/program/ask.js";
import { createProject } from "../eslint-plugin/cli/project.js";
import { folderOf } from "./packages.js";

const BYTES = [0xc1, 0xa2, 0x93, 0x84, 0xb5, 0xd6, 0xe7, 0xf8];

function summariesOf(name, spec, code) {
  const project = createProject({ "use.js": code });
  project.link(name, folderOf(spec));
  return askIn(project, "use.js", (file, call) => accessAt(valueOf(file, call)));
}

function valueIn(bytes, { scalar, order }) {
  return new DataView(Uint8Array.from(bytes).buffer)[`get${scalar.name}`](0, order === "LE");
}

function methodsOf(constructor, pattern) {
  return Object.getOwnPropertyNames(constructor.prototype).filter((name) => pattern.test(name));
}

describe("smart-buffer", () => {
  const spec = "smart-buffer@4.2.0";
  const { SmartBuffer } = createRequire(import.meta.url)(folderOf(spec));
  const using = (calls) =>
    `const { SmartBuffer } = require("smart-buffer"); const b = SmartBuffer.fromBuffer(x); ${calls.join("")}`;

  it("reads what its summaries say", () => {
    const methods = methodsOf(SmartBuffer, /^read.*(8|[LB]E)$/);
    const summaries = summariesOf("smart-buffer", spec, using(methods.map((name) => `$(b.${name}());`)));
    expect(methods).toHaveLength(18);
    expect(summaries.map((summary) => summary && valueIn(BYTES, summary))).toEqual(
      methods.map((name) => SmartBuffer.fromBuffer(Buffer.from(BYTES))[name]()),
    );
  });

  it("writes what its summaries say", () => {
    const methods = methodsOf(SmartBuffer, /^write(U?Int|Float|Double).*(8|[LB]E)$/);
    const summaries = summariesOf("smart-buffer", spec, using(methods.map((name) => `$(b.${name}(n));`)));
    const written = methods.map((name, index) => valueIn(new SmartBuffer()[name](100).toBuffer(), summaries[index]));
    expect(written).toEqual(Array(14).fill(100));
    expect(summaries.map(({ value }) => value.name)).toEqual(Array(14).fill("n"));
  });
});

describe("iobuffer", async () => {
  const spec = "iobuffer@6.0.1";
  const { IOBuffer } = await import(pathToFileURL(`${folderOf(spec)}/lib/iobuffer.js`));
  const using = (calls) => `import { IOBuffer } from "iobuffer"; const b = new IOBuffer(x); ${calls.join("")}`;

  it("reads what its summaries say, in an order that can be switched", () => {
    const methods = methodsOf(IOBuffer, /^read(\w+\d|Byte)$/).filter((name) => name !== "readUtf8");
    const summaries = summariesOf("iobuffer", spec, using(methods.map((name) => `$(b.${name}());`)));
    expect(summaries.map((summary) => summary?.order)).toEqual(Array(11).fill(undefined));
    expect(summaries.map((summary) => summary && valueIn(BYTES, summary))).toEqual(
      methods.map((name) => new IOBuffer(Uint8Array.from(BYTES)).setBigEndian()[name]()),
    );
  });
});
