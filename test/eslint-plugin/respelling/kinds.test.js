import { expect, it } from "vitest";
import { KINDS, respellingsOf } from "./verdicts.js";

/** Each gives another result if a respelling changes when, how often or on what an expression runs. */
const TRAPS = {
  "a cursor": "function f(b) { let i = 0; return b[i++] << 8 | b[i++] * (i + 1) & b[i] + 255; }",
  "a call between reads":
    "function f(b) { let n = 1; const up = () => ++n; n += up() << 1; return [n * 2, n ^ up() * 4, b[0] | b.fill(8)[1]]; }",
  "short circuits":
    "function f(b, o) { o &&= o.x.y | 1; return [o && o.x.y << 1, o ? o.x.y & 1 : b[0] | 2, o?.x.getUint8(o.y * 2)]; }",
  "a loop": "function f(b) { let v = 0, i = 0; while ((i | 0) * 2 < 6) if (i < 9) v = v << 8 | b[i++]; return v; }",
  "a receiver":
    "function f(b) { const o = { k: 3, getUint8(n) { return this.k << n | 1; } }; return o.getUint8(b[0] & 3) * 2; }",
  "a target that moves": "function f(b) { let i = 0; b[i++] |= 8; b[i] = b[i] + (i = 2) * 2; return [...b, i]; }",
  text: "function f(b) { const s = 'a'; return s + b[0] * 2 + (b[1] + 'c'); }",
  "declarations that build on each other":
    "function f(b) { const x = b[0] << 1, y = (x | 4) * 2, { z = y } = {}; return { x, y, z }; }",
  "an arm without braces": "function f(b) { if (b[0] > 5) return b.x.y * 2 | 1; else b[1] <<= b[0] + 1; return b[1]; }",
};

const respelt = (code) => respellingsOf({ code, filename: "file.js", call: "f(bytes(1, 2, 3))" });

it.each(Object.entries(TRAPS))("the respellings keep the meaning of %s", async (_, code) => {
  expect((await respelt(code)).length).toBeGreaterThan(3);
});

it("each kind of respelling changes a program that it applies to", async () => {
  const code = "function f(b) { let n = 1; n |= new DataView(b.buffer, b.byteOffset).getUint8(0) & 3; return n << 1; }";
  expect((await respelt(code)).map(({ kind }) => kind)).toEqual(Object.keys(KINDS));
});

it("a respelling that changes a result is an error", async () => {
  const code = "function f(b) { const inner = () => b; return inner.name; }";
  await expect(respelt(code)).rejects.toThrow('"names" changes the result');
});

it("a name stays if it spells a type or an order, or if a comment mentions it", async () => {
  const code = "function f(b) { const uint16 = 1, sizeLE = 2, pixels = 3, other = 4; } // hint: pixels";
  expect((await respelt(code)).find(({ kind }) => kind === "names").code).toContain(
    "uint16 = 1, sizeLE = 2, pixels = 3, tmpk = 4",
  );
});
