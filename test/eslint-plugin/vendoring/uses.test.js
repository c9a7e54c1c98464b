import { expect, test } from "vitest";
import { usesInFile } from "../../../eslint-plugin/src/standalone/vendoring/uses-in-file.ts";

const manifest = { imports: { "#io": { default: "./src/endian.js" } }, dependencies: { other: "1" } };
const place = { path: "/p/src/endian.js", owner: { folder: "/p", manifest } };
const uses = (code, name = "a.js") => [
  ...new Set(usesInFile(code, `/p/src/${name}`, place).filter((word) => /^(?:one|two|\*)$/.test(word))),
];

test.each([
  ['\uFEFFimport { one as x } from "./endian.js"; buffer.two();'],
  ['export { one as two } from "../src/endian";'],
  ['import * as e from "./endian.js"; e.one(); e?.["one"](); x.e; ({ e: 1 });'],
  ['import e from "./endian.js"; const { one } = e;'],
  ['const { one: two } = require("./endian");'],
  ["var x = require(`./endian.js`).one;"],
  ['const e = require("./endian.js"), f = e; f.one();'],
  ['(await import("./endian.js")).default.one();'],
  ['import("./endian.js").then(({ one }) => one());'],
  ['import("./endian.js").then(function (e) { e.one(); });'],
  ['import { one } from "#io";'],
  ['import { one } from "../dist/endian.js";'],
  ['for (const path of ["./endian.js"]) load(path).one();'],
  ['import * as e from "~bytes"; e.one(); use(e);'],
  ["const { one } = require(name);"],
  ["const { one } = await import(`${folder}/endian.js`);"],
  ['/** @type {import("./endian.js").one} */ let x;'],
  ['import e = require("./endian"); let x: e.one;', "a.cts"],
  ['let x: import("./endian").one;', "a.ts"],
  ['const e = require("./endian") as Endian; e!.one();', "a.ts"],
  ['<script>import * as e from "./endian.js";</script><p>{e.one()}</p>', "a.svelte"],
  ['import { one } from "./endian.js"; broken(', "a.js"],
])("%s uses one export", (code, name) => {
  expect(uses(code, name)).toEqual(["one"]);
});

test.each([
  'export * from "./endian.js";',
  'export * as e from "@/endian";',
  'import * as e from "./endian.js"; export { e };',
  'import * as e from "#io"; e[name]();',
  'import * as e from "./endian.js"; use({ e });',
  'export const e = await import("./endian.js");',
  'module.exports = require("./endian.js");',
  'const { ...rest } = require("./endian.js");',
  'require(join(__dirname, "endian.js"));',
  'const load = createRequire(url); load("./endian.js");',
  'const later = () => import("./endian.js");',
])("%s may use any", (code) => {
  expect(uses(code)).toContain("*");
});

test.each([
  'import { one } from "../other/endian.js";',
  'export default [{ ignores: ["src/endian.js", "**/endian.js"] }];',
  'import { one } from "other";',
  'import { one } from "endian-runtime";',
  'import "./endian.js"; const name = "endian"; one();',
  'const rules = { "endian/no-shift-overflow": 2 }; console.log("big endian.");',
])("%s uses none", (code) => {
  expect(uses(code)).toEqual([]);
});
