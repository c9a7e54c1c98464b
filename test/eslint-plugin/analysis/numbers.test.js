import { describe, expect, it } from "vitest";
import { mayReach } from "../../../eslint-plugin/src/analysis/facts/evaluate.ts";
import { examplesAt } from "../../../eslint-plugin/src/analysis/facts/examples.ts";
import { passesAt, unroll } from "../../../eslint-plugin/src/analysis/facts/loops.ts";
import { rangeAt } from "../../../eslint-plugin/src/analysis/facts/range.ts";
import { linearOf } from "../../../eslint-plugin/src/analysis/facts/linear.ts";
import { askOfValue } from "../../support/analyse.js";

const UNBOUNDED = { min: -Infinity, max: Infinity };

describe("the number of an expression", () => {
  it.each([
    ["$(x & 0x3f)", { min: 0, max: 63 }],
    ["$(new Uint8Array(1)[0])", { min: 0, max: 255 }],
    ["for (let s = 0; s < 35; s += 7) $(s);", { min: 0, max: 28, stride: 7 }],
    ["for (let i = 3; i >= 0; i--) $(i * 8);", { min: 0, max: 24, stride: 8 }],
    ["for (let i = 0; i < n; i += 2) $(16 - (i % 4) * 8);", { min: 0, max: 16, stride: 16 }],
    ["for (let i = 32; i--; ) $(i);", { min: 0, max: 31 }],
    ["for (let i = 0; $(i), i < 4; i++);", { min: 0 }],
    ["let i = 8; do { $(--i); } while (i);", { min: 0, max: 7 }],
    ["let s = 0; for (let i = 0; i < 4; i++) { $(s); s += 8; }", { min: 0, max: 24 }],
    ["let s = 0; for (;;) for (let i = 0; i < 4; i++) { $(s); s += 8; }", { max: Infinity }],
    ["let s = 0; for (let i = 0; i < 4; i++) { if (c()) continue; $(s); s -= 8; }", { min: -Infinity }],
    ["let s = 0; [a, b, c].forEach(() => { $(s); s += 8; });", { min: 0, max: 16 }],
    ["Array.from({ length: 4 }, (_, i) => $(24 - 8 * i));", { min: 0, max: 24 }],
    ["new Uint8Array(4).reduce((v, b, i) => $(b << 8 * i), 0);", { min: -(2 ** 31) }],
    ["new Int8Array(4).forEach((b) => $(b));", { min: -128, max: 127 }],
    ["const KEEP = [0, 0xff, 0xffff]; $(KEEP[n]);", { min: 0, max: 0xffff }],
    ["const table = [0, 1]; fill(table); $(table[n]);", UNBOUNDED],
    ["function f(n) { if (n < 2 || n > 32) throw 1; if (n !== 32) $(n); }", { min: 2, max: 31 }],
    ["function f(n) { if (n > 32) throw 1; n = g(); $(n); }", UNBOUNDED],
    ["function f(x) { let n = x & 63; if (n > 31) n = 31; $(n); }", { min: 0, max: 31 }],
    ["function f(n) { if (n % 4 !== 0) throw 1; $(n); }", { stride: 4, residue: 0 }],
    ["function f(x) { const b = x & 0xff; if (b & 0x80) return; $(b); }", { min: 0, max: 127 }],
    ["function f(r) { $((r[0] & 0xff) < 32 ? r[0] & 0xff : 32); }", { min: 0, max: 32 }],
    ["const b = new Uint8Array(4); if (b[0] > 127) throw 1; $(b[0]);", { max: 127 }],
    ["const b = new Uint8Array(4); if (b[0] > 127) throw 1; b[0] = 200; $(b[0]);", { max: 255 }],
    ["function f(alpha) { if (alpha > 0 && alpha <= 1) $(alpha * 256); }", { min: 0, max: 256, isWhole: false }],
  ])("%s", (code, expected) => {
    expect(askOfValue(code, rangeAt)).toMatchObject(expected);
  });
});

describe("the values that a run finds", () => {
  it.each([
    ["function f(n) { $(n); }", []],
    ["function f(n) { if (n > 32) throw 1; $(n); }", [32]],
    ["function f(n) { if (n > 32) throw 1; if (n === 32) return; $(n); }", [31]],
    ["function f(n, at) { if (n > 32) throw 1; if (at + n <= 8) $(n); }", []],
    ["function f(n) { if (n > this.left) return; $(n); } f(32);", []],
    ["function f(n) { if (n > this.left) throw 1; $(n); } f(32);", [32]],
    ["function f(x) { for (let i = 0; i < 4; i++) if (i !== this.skip) $(x & 63); }", [63]],
    ["function f(o) { for (let i = 0, s = 32; i < 4; i++, s += 8) if (i > o.skip) $(s); }", []],
    ["function f(n) { const isFull = n === 32; if (!isFull) $(n); } f(32); f(8);", [8]],
    ["function f(n, wide) { if (!wide) $(n); } f(32, true); f(8, false);", [8]],
    ["function f(n) { $(n); } function g(k) { f(k * 8); } g(4);", [32]],
    ["function f(x) { $(x & 63); }", [63]],
    ["function f(x) { $((x * 8) % 32); }", [24]],
    ["function f(x) { let n = x & 63; if (n > 31) n = 31; $(n); }", [31]],
    ["function f(wide) { $(wide ? 32 : 8); }", [8, 32]],
    ["function f(kind) { const n = kind === 'a' ? 32 : 8; if (kind === 'b') $(n); }", [8]],
    ["function f(a) { let n = -1; if (a) n = 8; $(n); }", [8]],
    ["ts function f(n: 8 | 32) { $(n); }", [8, 32]],
    ["for (const n of [8, 32]) $(n);", [8, 32]],
    ["[40, 8].map((s) => $(s));", [8, 40]],
    ["for (let s = 0; s < 15; s += 7) { if (next() < 128) break; $(s); }", [0, 7, 14]],
    ["let s = 0; while (next() & 128) { $(s); s += 7; }", [0]],
    ["let s = 0; do { $(s); s += 7; if (s > 14) throw 1; } while (next() & 128);", [0, 7]],
    ["function f() { for (let s = 0; s < 15; s += 7) if (next() < 128) return $(s); }", [0, 7, 14]],
    ["let s = 0; while (next() & 128) { s += 7; if (s > 28) throw 1; } $(s);", []],
    ["function f(n) { while (n--) $(n * 8); } f(3);", [0, 8, 16]],
    ["function f(b) { if (b.length > 2) throw 1; b.forEach((_, i) => $(i)); }", [0, 1]],
  ])("%s", (code, expected) => {
    expect(askOfValue(code, examplesAt).map(({ value }) => value)).toEqual(expected);
  });

  it.each([
    [127, true],
    [128, false],
  ])("a guard lets %i through: %s", (value, expected) => {
    const reaches = (byte, at) => mayReach(at, [[byte, value]]);
    expect(askOfValue("function f(b) { if (b[0] > 127) throw 1; $(b[0]); }", reaches)).toBe(expected);
  });

  it.each([
    ["$(BigInt(x | -1))", false],
    ["$(BigInt.asUintN(64, x))", true],
  ])("%s can be 2n ** 64n - 1n: %s", (code, expected) => {
    expect(askOfValue(code, (value, at) => mayReach(at, [[value, 2n ** 64n - 1n]]))).toBe(expected);
  });
});

describe("the passes of a loop", () => {
  const passes = (_, at) => passesAt(at.loop, at);
  it.each([
    ["for (let i = 0; i < 4; i++) $(i);", "known", 4],
    ["for (let i = 8; i >= 2; i -= 2) $(i);", "known", 4],
    ["let i = 4; while (i--) $(i);", "known", 4],
    ["let i = 4; while (--i >= 0) $(i);", "known", 4],
    ["let i = 4; do { $(--i); } while (i);", "known", 4],
    ["function f(at) { for (let i = at; i < at + 4; i++) $(i); }", "known", 4],
    ["function f(b, at) { for (const x of b.subarray(at, at + 4)) $(x); }", "known", 4],
    ["function f(b) { const w = b.slice(-4); for (let i = 0; i < w.length; i++) $(i); }", "known", 4],
    ["function f(b) { b.slice(0, 4).reverse().reduceRight((v, x) => $(x), 0); }", "known", 4],
    ["Array.from({ length: 4 }, (_, i) => $(i));", "known", 4],
    ["[...Array(4)].map((_, i) => $(i));", "known", 4],
    ["for (let i = 0; i < 4; i++) { if (done()) break; $(i); }", "bounded", 4],
    ["function f(n) { for (let i = 0; i < n; i++) $(i); } f(2); f(4);", "bounded", 4],
    ["function f(n) { while (n--) $(n); } f(4); f(1);", "bounded", 4],
    ["function f(n) { for (let i = n - 1; i >= 0; i--) $(i); } f(4); f(1);", "bounded", 4],
    ["function f(b) { if (b.length > 4) throw 1; for (const x of b) $(x); }", "bounded", 4],
    ["function f(b) { b.forEach((x) => $(x)); } f([1, 2, 3, 4]);", "bounded", 4],
    ["function f(b) { for (let i = 0; i < b.length; i++) $(i); }", "open", Infinity],
    ["const list = [1]; list.push(2); for (const x of list) $(x);", "open", Infinity],
  ])("%s", (code, kind, count) => {
    expect(askOfValue(code, passes)).toMatchObject({ kind, count });
  });

  it.each([
    "function f(n) { for (let i = 0; i < n; i++) $((n - 1 - i) * 8); }",
    "function f(n) { for (let i = n - 1; i >= 0; i--) $(i * 8); }",
    "function f(n) { while (n--) $(n * 8); }",
    "function f(b) { b.reduce((v, x, i, all) => $((all.length - i - 1) * 8), 0); }",
    "function f(b) { b.reduceRight((v, x, i) => $(i * 8), 0); }",
    "function f(b) { for (let i = 0; i < b.length; i++) $(8 * (b.length - 1 - i)); }",
  ])("the second of four in %s", (code) => {
    const second = (value, at) => linearOf(unroll(at.loop, 4, passesAt(at.loop, at).total)[1].value(value));
    expect(askOfValue(code, second)).toEqual({ constant: 16, terms: [] });
  });
});
