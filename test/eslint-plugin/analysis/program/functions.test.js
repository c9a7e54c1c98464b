import { describe, expect, it } from "vitest";
import { argumentsFor, functionOf } from "../../../../eslint-plugin/src/analysis/program/functions.ts";
import { valueOf } from "../../../../eslint-plugin/src/analysis/graph/bodies.ts";
import { possibleValuesOf } from "../../../../eslint-plugin/src/analysis/graph/origins.ts";
import { slotOf } from "../../../../eslint-plugin/src/analysis/program/fields.ts";
import { ask } from "../../../support/analyse.js";

describe("a callee", () => {
  const parameterOf = (file, callee) => functionOf(file, callee)?.params[0].name;

  it.each([
    "const api = load(); api.u16 = (found) => 0; $(api.u16);",
    'const api = require("api"); api.u16 = (found) => 0; $(api.u16);',
    "exports.u16 = (found) => 0; $(module.exports.u16);",
    "const base = { u16(found) {} }, api = { ...base }; $(api.u16);",
    "class A { static u16(found) {} } class B extends A {} $(B.u16);",
    "class A { constructor(found) {} } class B extends A {} $(B);",
    "class A { constructor(found) {} } class B extends A { constructor(other) { super(); } } $(A);",
    "class A { get u16() { return (found) => 0; } set u16(other) {} } $(new A().u16);",
    'function A() {} _createClass(A, [{ key: "u16", value: function (found) {} }]); $(new A().u16);',
    "function A() {} A.prototype = { u16(found) {} }; function B() {} util.inherits(B, A); $(new B().u16);",
    "ts class A { u16(found) {} } export function f(list: A[]) { for (const a of list) $(a.u16); }",
  ])("is found in %s", (code) => expect(ask(code, parameterOf)).toBe("found"));

  it.each([
    "let u16 = (a) => 0; u16 = (b) => 1; $(u16);",
    "class A { u16(a) {} } class B { u16(b) {} } $((flag ? new A() : new B()).u16);",
    "class A { u16(a) {} } const r = new A(); r.u16 = other; $(r.u16);",
    "const base = { u16(a) {} }, api = { ...base, ...other }; $(api.u16);",
    "const api = { u16(a) {}, ...other }; $(api.u16);",
    "class A extends B {} class B extends A {} $(new A().u16);",
    "let node = { next: null }; node.next = node.next.next; $(node.next.u16);",
  ])("is unknown in %s", (code) => expect(ask(code, parameterOf)).toBeUndefined());
});

describe("the arguments for a parameter", () => {
  function passed(file, read) {
    const { values, isOpen } = argumentsFor(file, slotOf(file, read).writes[0].parameter);
    return [...values.map(({ raw }) => raw), isOpen ? "open" : "closed"].join(" ");
  }

  it.each([
    ["function make() { return { take(n) { $(n); } }; } make().take(4);", "4 open"],
    ["function make() { function take(n) { $(n); } return { take }; } const { take } = make(); take(4);", "4 open"],
    ["class A { take(n) { $(n); } } const head = (r) => r.take(2); head(new A());", "2 open"],
    ["class A { constructor(n) { $(n); } static open() { return new A(1); } } new A(2);", "1 2 closed"],
    ["class A { constructor(n) { $(n); } static open(x) { return new this(x); } } new A(2);", "2 open"],
  ])("in %s are %s", (code, expected) => expect(ask(code, passed)).toBe(expected));
});

describe("the values that a read may see", () => {
  const values = (file, read) =>
    possibleValuesOf(valueOf(file, read))
      .map(({ value }) => value ?? "entry")
      .sort()
      .join(" ");

  it.each([
    ["x = 1; $(x);", "1"],
    ["x ||= 1; $(x);", "1 entry"],
    ["if (a) { x = 1; x = 2; } $(x);", "2 entry"],
    ["if (a) { x = 1; if (b) x = 2; } $(x);", "1 2 entry"],
    ["if (a) x = 1; else if (b) x = 2; else x = 3; $(x);", "1 2 3"],
    ["if (a) x = 1; else if (b) x = 2; $(x);", "1 2 entry"],
    ["if (a) x = 1; else return; $(x);", "1"],
    ["if (a) x = 1; else return $(x);", "entry"],
    ["if (a) { x = 1; if (b) x = 2; else x = 3; } $(x);", "2 3 entry"],
    ["if (a) { x = 1; } else { if (b) x = 2; else x = 3; x = 4; } $(x);", "1 4"],
    ["while (a) { x = 1; if (b) break; x = 2; } $(x);", "1 2 entry"],
    ["while (a) { x = 1; if (b) x = 2; else break; } $(x);", "1 2 entry"],
  ])("in %s are %s", (body, expected) => expect(ask(`function f(x) { ${body} }`, values)).toBe(expected));
});
