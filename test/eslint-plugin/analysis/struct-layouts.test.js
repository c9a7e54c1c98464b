import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analysisOf } from "../../../eslint-plugin/src/analysis/file.ts";
import { Placement, recordsAt } from "../../../eslint-plugin/src/analysis/layout/index.ts";
import { fieldTypeAt } from "../../../eslint-plugin/src/analysis/layout/walk/entries.ts";
import * as runtime from "../../../runtime/src/index.ts";
import { parse } from "../../language-server/support/parse.js";

const IMPORTS = `import { ${Object.keys(runtime).join(", ")} } from "endian-runtime";
  import { compile } from "endian-runtime/compile";\n`;

function analyse(body) {
  const text = IMPORTS + body;
  const sourceCode = parse(text);
  return [analysisOf(sourceCode), sourceCode.getNodeByRangeIndex(text.indexOf("Subject"))];
}

const shapeOfType = (definition, before = "") =>
  fieldTypeAt(...analyse(`${before}\nconst Subject = ${definition};`)).shape;

function recordOfType(definition, before = "") {
  const text = `${IMPORTS}${before}\nconst Subject = ${definition};`;
  return recordsAt(parse(text), text.indexOf("Subject"))[0];
}

/** The order of each 16-bit word, as the layout places it. */
function ordersIn(definition) {
  const record = recordOfType(definition);
  const source = { size: 4096, read: (_, length) => new Uint8Array(length) };
  return [...new Placement(record, source).fields()].flatMap(({ field, size }) =>
    Array(size / 2).fill(record.fields[field].order),
  );
}

const leavesOf = (value) => (typeof value === "object" ? Object.values(value).flatMap(leavesOf) : [value]);

describe("the shape of a record", () => {
  test("has the orders in which the runtime reads it", () => {
    const order = fc.constantFrom('"LE"', '"BE"');
    const { record } = fc.letrec((tie) => ({
      field: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("uint16", "uint16LE", "uint16BE", 'bits(uint16, "msb-first", { all: 16 })'),
        tie("field").map((element) => `array(${element}, 2)`),
        tie("record"),
      ),
      record: fc
        .tuple(tie("field"), tie("field"), fc.option(order, { freq: 2 }), fc.option(order, { freq: 2 }))
        .map(([a, b, own, later]) => {
          const options = own ? `, { order: ${own} }` : "";
          return `struct({ a: ${a}, b: ${b} }${options})${later ? `.withOrder(${later})` : ""}`;
        }),
    }));
    const property = fc.property(record, order, (inner, outer) => {
      const definition = `struct({ inner: ${inner} }, { order: ${outer} })`;
      const real = new Function("runtime", `with (runtime) return ${definition}`)(runtime);
      const ones = Uint8Array.from({ length: real.size }, (_, index) => index % 2);
      const expected = leavesOf(real.read(ones)).map((value) => (value === 1 ? "BE" : "LE"));
      expect(ordersIn(definition)).toEqual(expected);
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test.each([
    ["struct({ a: uint16, b: uint16LE })", ["variable", "LE"]],
    ["struct({ a: uint16, b: uint16LE }).withOrder(order)", ["variable", "LE"]],
    ["struct({ a: uint16, b: uint16LE }, { order })", ["variable", "LE"]],
    ["struct({ a: uint16 }, options)", ["variable"]],
    ['compile(struct({ a: array(uint16, 1) })).withOrder("BE")', ["BE"]],
    ['struct({ a: magic(uint16, 42), b: eitherOrder(int16LE, int16BE) }, { order: "LE" })', ["LE", null]],
  ])("of %s has the orders %j", (definition, orders) => {
    expect(ordersIn(definition)).toEqual(orders);
  });

  test("stays packed where only an order is given", () => {
    expect(shapeOfType('struct({ a: uint8, b: uint32 }, { order: "BE" })')).toMatchObject({
      size: 5,
      isNatural: false,
    });
  });

  test.each([
    ['bytes("n")', { type: "bytes", length: { value: "n" } }],
    ['text("n", "utf-16be")', { type: "text", length: { value: "n" }, order: "BE" }],
    ["bytes(toEnd)", { type: "bytes", length: "toEnd" }],
    ["bytes(({ n }) => n - 2)", { type: "bytes" }],
    ['array(array(uint16LE, 3), "n")', { type: "uint16[3][]", length: { value: "n" }, element: { size: 6 } }],
    ["array(cstring(), 2)", { type: "cstring[2]", length: 2, element: { ends: "to zero" } }],
    ["bigZigzag", { type: "bigZigzag", ends: "to low byte" }],
    ["variableField(definition)", { type: "custom" }],
  ])("knows no offset after %s", (field, expected) => {
    const { size, isVariable, members } = shapeOfType(`struct({ n: uint8, data: ${field}, after: uint8 })`);
    expect({ size, isVariable }).toEqual({ size: undefined, isVariable: true });
    expect(members.map(({ offset }) => offset)).toEqual([0, 1, undefined]);
    expect(members[1].shape).toMatchObject(expected);
  });

  test("tells a length that the file does not show from one that varies", () => {
    expect(shapeOfType("struct({ data: bytes(unknown) })")).toMatchObject({ size: undefined, isVariable: false });
  });

  test("leaves unnamed bits out, and places those after them", () => {
    expect(shapeOfType('bits(uint8, "msb-first", { a: 1, reserved: padding(3), b: 4 })').bitFields).toEqual([
      { name: "a", low: 7, high: 8, isSigned: false },
      { name: "b", low: 0, high: 4, isSigned: false },
    ]);
  });

  test("follows a helper that makes a part, and keeps the cases that lie over its fields", () => {
    const helper = "const versioned = (fields) => struct({ version: uint8, ...fields });";
    const cases = "{ 1: versioned({ a: uint16BE }), 2: versioned({ b: uint8 }) }, bytes(toEnd)";
    const { fields } = recordOfType(`struct({ kind: uint8, body: choice("kind", ${cases}) })`, helper);
    expect([...new Set(fields.map(({ offset, name }) => `${offset} ${name}`))].sort()).toEqual([
      "0 kind",
      "1 body",
      "1 body.version",
      "2 body.a",
      "2 body.b",
    ]);
  });

  test("takes the size of a field of the user's own", () => {
    const own = "const flag = { size: 2, alignment: 1, read() {}, write() {} };";
    expect(shapeOfType("struct({ flag, after: uint8 })", own).members[1].offset).toBe(2);
  });
});

test("every cursor method for a field of variable size has a shape", () => {
  const methods = [runtime.ByteReader, runtime.ByteWriter].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).filter((name) => /leb128|zigzag|cstring/i.test(name)),
  );
  expect(methods).toHaveLength(14);
  for (const name of methods) {
    const cursor = name.startsWith("read") ? 'new ByteReader(input, "LE")' : 'new ByteWriter("LE")';
    const text = `${IMPORTS}export function run(input) { const cursor = ${cursor}; return cursor.${name}(); }`;
    const [{ fields }] = recordsAt(parse(text), text.indexOf("cursor = "));
    expect(name.toLowerCase()).toContain(fields[0].type.toLowerCase());
  }
});

describe("the layout, applied to bytes that the runtime wrote", () => {
  function placed(body, bytes) {
    const text = `${IMPORTS}export function parse(input, order) {\n${body}\n}`;
    const [record] = recordsAt(parse(text), text.indexOf("input, order"));
    const source = { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
    return [...new Placement(record, source).fields()].map(({ field, offset, size, order }) =>
      [offset, size, record.fields[field].order && order, record.fields[field].name]
        .filter((cell) => cell != null)
        .join(" "),
    );
  }

  test("follows lengths, a NUL and a varint through a compiled record", () => {
    const definition = `struct({ n: uint16, data: bytes("n"), name: cstring(), id: uleb128, words: array(uint16, "n"), rest: text(toEnd) })`;
    const real = new Function("runtime", `with (runtime) return ${definition}`)(runtime).withOrder("BE");
    const bytes = real.encode({ n: 2, data: new Uint8Array(2), name: "abc", id: 300, words: [1, 2], rest: "z" });
    expect(placed(`return compile(${definition}).withOrder("BE").read(input);`, bytes)).toEqual([
      "0 2 BE n",
      "2 2 data",
      "4 4 name",
      "8 2 id",
      "10 4 BE words",
      "14 1 rest",
    ]);
  });

  test.each([
    [
      "struct({ a: bytes(uint16), b: array(uint16LE, uleb128), c: text(uint8), gap: alignTo(4), z: uint8 })",
      { a: Uint8Array.of(1), b: [1, 2], c: "", z: 0 },
      "0 2 BE a.length, 2 1 a, 3 1 b.length, 4 4 LE b, 8 1 c.length, 9 0 c, 12 1 z",
    ],
    [
      'struct({ n: uint8, a: sized({ from: "n", minus: 1 }, struct({ x: uint16, rest: text(toEnd) })), z: uint8 })',
      { a: { x: 1, rest: "abc" }, z: 0 },
      "0 1 n, 1 2 BE a.x, 3 3 a.rest, 6 1 z",
    ],
    [
      "struct({ n: uint8, a: struct({ b: text('n'), c: text(({ n }) => n * 2) }), again: magic(uint8, ({ n }) => n) })",
      { a: { b: "a", c: "bc" } },
      "0 1 n, 1 1 a.b, 2 2 a.c, 4 1 again",
    ],
    [
      "array(struct({ kind: uint8, a: choice('kind', { 1: uint16, [1 + 1]: struct({ x: uint8 }) }, uint32) }), toEnd)",
      [
        { kind: 2, a: { x: 0 } },
        { kind: 9, a: 0 },
        { kind: 1, a: 0 },
      ],
      "0 1 [].kind, 1 1 [].a.x, 2 1 [].kind, 3 4 BE [].a, 7 1 [].kind, 8 2 BE [].a",
    ],
    [
      "struct({ p: text(4), q: text(uint8), a: choice('p', { ab: uint16 }, uint8), b: choice('q', { c: uint16 }, uint8), c: choice(({ a }) => a > 1, { true: uint32, false: uint8 }) })",
      { p: "ab", q: "c", a: 2, b: 0, c: 0 },
      "0 4 p, 4 1 q.length, 5 1 q, 6 2 BE a, 8 2 BE b, 10 4 BE c",
    ],
    [
      "struct({ list: array(struct({ code: uint8, data: text(uint8) }), until(({ code }) => code === 0)), z: uint16 })",
      {
        list: [
          { code: 1, data: "ab" },
          { code: 0, data: "c" },
        ],
        z: 0,
      },
      "0 1 list[].code, 1 1 list[].data.length, 2 2 list[].data, 4 1 list[].code, 5 1 list[].data.length, 6 1 list[].data, 7 2 BE z",
    ],
    [
      "struct({ id: uint16, children: sized(uint8, array(() => Subject, toEnd)), z: uint16 })",
      { id: 1, children: [{ id: 2, children: [], z: 0 }], z: 0 },
      "0 2 BE id, 2 1 children.length, 3 5 children, 8 2 BE z",
    ],
  ])("follows %s", (definition, value, expected) => {
    const declaration = `const Subject = ${definition};`;
    const real = new Function("runtime", `with (runtime) { ${declaration} return Subject; }`)(runtime);
    const rows = placed(
      `${declaration} return Subject.withOrder("BE").read(input);`,
      real.withOrder("BE").encode(value),
    );
    expect(rows.join(", ")).toBe(expected);
  });

  test("keeps a struct with alignTo at a fixed size", () => {
    const { size, members } = shapeOfType("struct({ a: uint8, gap: alignTo(4), b: uint8 })");
    expect([size, members[2].offset]).toEqual([5, 4]);
  });

  test("repeats a record that runs to the end", () => {
    const body = `return array(struct({ n: uint8, data: bytes("n") }), toEnd).read(input);`;
    const rows = placed(body, Uint8Array.of(1, 9, 2, 9, 9));
    expect(rows.map((row) => row.split(" ", 2).join(" "))).toEqual(["0 1", "1 1", "2 1", "3 2"]);
  });

  test.each([
    ['const order = input[0] === 1 ? "LE" : "BE";', "Header.withOrder(order)"],
    ['const ORDERS = { 1: "LE", 2: "BE" };', "Header.withOrder(ORDERS[uint8.read(input)])"],
    ['const order = ["", "LE", "BE"][input[0]];', "struct({ size: uint16 }, { order })"],
    ["const inOrder = (Type, name) => Type.withOrder(name);", 'inOrder(Header, input[0] === 2 ? "BE" : "LE")'],
    ['const Little = Header.withOrder("LE"), Big = Header.withOrder("BE");', "(input[0] === 1 ? Little : Big)"],
  ])("takes its order from the bytes with %s %s", (before, type) => {
    const body = `const Header = struct({ size: uint16 }); ${before} return ${type}.read(input, 1);`;
    expect(placed(body, Uint8Array.of(1, 0, 0)).at(-1)).toBe("1 2 LE size");
    expect(placed(body, Uint8Array.of(2, 0, 0)).at(-1)).toBe("1 2 BE size");
  });

  test("gives no order for a key that the table lacks, or for a parameter", () => {
    const read = (order) => `return struct({ size: uint16 }).withOrder(${order}).read(input, 1);`;
    expect(placed(read('{ 1: "LE", 2: "BE" }[input[0]]'), Uint8Array.of(3, 0, 0)).at(-1)).toBe("1 2 size");
    expect(placed(read("order"), Uint8Array.of(1, 0, 0))).toEqual(["1 2 size"]);
  });

  test("takes the width of its members, and the place and length of a list, from the bytes", () => {
    const body = `const word = input[0] === 1 ? uint16BE : uint8, place = { start: word };
      const { start, count } = struct({ ...place, count: word }).read(input, 1);
      const items = array(struct({ id: word }), count).read(input, start);`;
    expect(placed(body, Uint8Array.of(1, 0, 6, 0, 1, 0, 0, 0)).slice(1)).toEqual([
      "1 2 BE start",
      "3 2 BE count",
      "6 2 BE items[].id",
    ]);
    expect(placed(body, Uint8Array.of(0, 4, 2, 0, 0, 0)).slice(1)).toEqual([
      "1 1 start",
      "2 1 count",
      "4 1 items[].id",
      "5 1 items[].id",
    ]);
  });

  test("counts trailing padding in a struct's size", () => {
    const text = `${IMPORTS}const Subject = struct({ id: uint8, reserved: padding(7) });`;
    expect(recordsAt(parse(text), text.indexOf("Subject"))).toMatchObject([{ size: 8 }]);
  });

  test("lends a cursor's order, and does not move on a peek", () => {
    const body = `const reader = new ByteReader(input, "LE");
      const first = reader.peek(uint8);
      const name = reader.readCString();
      const id = reader.readUleb128();
      return { first, name, id, ...reader.read(struct({ size: uint16 })) };`;
    expect(placed(body, Uint8Array.of(0x61, 0, 0x80, 1, 5, 0))).toEqual([
      "0 1 first",
      "0 2 name",
      "2 2 id",
      "4 2 LE size",
    ]);
  });
});
