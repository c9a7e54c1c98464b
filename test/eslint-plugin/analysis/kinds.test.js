import { describe, expect, it } from "vitest";
import {
  BUFFER_METHODS,
  DATA_VIEW_METHODS,
  RUNTIME_ACCESSORS,
  RUNTIME_VIEW_ACCESSORS,
} from "../../../eslint-plugin/src/analysis/knowledge/platform/accessors.ts";
import { RUNTIME_ARRAYS } from "../../../eslint-plugin/src/analysis/knowledge/platform/runtime-arrays.ts";
import { scalarAccessOf } from "../../../eslint-plugin/src/analysis/graph/accessors.ts";
import { storageOf } from "../../../eslint-plugin/src/analysis/graph/kinds/storage.ts";
import * as runtime from "../../../runtime/src/index.ts";
import { ask } from "../../support/analyse.js";
import { execute } from "../../support/execute.js";

describe("the basis of a kind", () => {
  it.each([
    ["$(new DataView(b))", "dataview", "proof"],
    ["export function f(x) { $(x); } f(new DataView(b));", "dataview", "hint"],
    ["$(exports.memory.buffer)", "buffer", "hint"],
    ["$(new WebAssembly.Memory(o).buffer)", "buffer", "proof"],
    ["$(readFileSync(p))", "typed", "hint"],
    ["import { readFileSync } from 'node:fs'; $(readFileSync(p))", "typed", "proof"],
    ["class Reader {} $(new Reader())", "object", "proof"],
    ["ts function f(x: ArrayBufferView) { $(x); }", "typed", "proof"],
    ["function f(x) { if (x instanceof DataView) $(x); }", "dataview", "proof"],
    ["function f(x) { if (x instanceof DataView) g(x); $(x); }", "unknown", "hint"],
    ["ts function f(x) { if (isView(x)) { const v: DataView = x; } $(x); }", "unknown", "hint"],
    ["function f(x) { if (!(x instanceof DataView)) x = new DataView(x); $(x); }", "dataview", "proof"],
    ["$(a * b)", "number", "hint"],
    ["$(a * 2)", "number", "proof"],
    ["const memory = new Uint16Array(1); $(memory)", "typed", "proof"],
    ["ts function f(x: Foreign) { const y: Foreign = new DataView(x); $(y); }", "dataview", "proof"],
  ])("%s", (code, kind, basis) => {
    expect(ask(code, storageOf)).toMatchObject({ kind, basis });
  });
});

describe("the platform's tables", () => {
  const prelude = "const zlib = require('node:zlib'), crypto = require('node:crypto');";

  it.each([
    "Buffer.alloc(4)",
    "Buffer.of(1)",
    "Buffer.from('a').map((x) => x)",
    "Buffer.allocUnsafe(4)",
    "Buffer.allocUnsafeSlow(4)",
    "Buffer.allocUnsafe(1 << 20)",
    "Buffer.from('a')",
    "Buffer.from([1])",
    "Buffer.concat([Buffer.of(1)])",
    "Buffer.alloc(4).slice(1)",
    "new Uint8Array(4).slice(1)",
    "new TextEncoder().encode('a')",
    "zlib.gzipSync('a')",
    "zlib.inflateSync(zlib.deflateSync('a'))",
    "crypto.randomBytes(4)",
  ])("say as Node does whether %s spans its buffer", (expression) => {
    const value = execute(prelude, expression);
    const spansIt = value.byteLength === value.buffer.byteLength;
    expect(ask(`${prelude} $(${expression})`, storageOf)).toMatchObject({
      span: spansIt ? "whole" : "part",
      basis: "proof",
    });
  });

  it("list every accessor that a DataView and a Buffer have", () => {
    const named = (prototype, pattern) => Object.getOwnPropertyNames(prototype).filter((name) => pattern.test(name));
    expect(named(DataView.prototype, /^[gs]et/).filter((name) => !DATA_VIEW_METHODS.has(name))).toEqual([]);
    expect([...BUFFER_METHODS.keys()].toSorted()).toEqual(named(Buffer.prototype, /^(read|write)[A-Z]/).toSorted());
  });

  it("list every accessor that the runtime exports, and no array helper that it lacks", () => {
    const accessors = Object.keys(runtime).filter((name) =>
      /^(read|write|get|set)(Big)?(Uint|Int|Float)\d*([LB]E)?$/.test(name),
    );
    expect(accessors.filter((name) => !RUNTIME_ACCESSORS.has(name) && !RUNTIME_VIEW_ACCESSORS.has(name))).toEqual([]);
    expect([...RUNTIME_ARRAYS.keys()].filter((name) => !(name in runtime))).toEqual([]);
  });

  it("make a DataView-only helper an access with a stated order", () => {
    const access = ask("import { setFloat64LE } from 'endian-runtime'; $(setFloat64LE(v, 8, x))", scalarAccessOf);
    expect(access).toMatchObject({
      direction: "write",
      order: "LE",
      scalar: { size: 8 },
      offset: { value: 8 },
      value: { name: "x" },
    });
  });
});
