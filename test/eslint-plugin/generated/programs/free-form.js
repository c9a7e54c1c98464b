import { usually } from "./random.js";

// Every loop ends, and no allocation or bigint shift takes its size from the data, so that any of these can be run.

const NUMBERS = [0, 1, 2, 4, 7, 8, 8, 16, 24, 32, 40, 255, "0xff", 256, "0xffffffff"];
const OPERATORS = ["<<", "<<", ">>", ">>>", "|", "|", "+", "+", "*", "&", "^", "-", "/", "%", "<", "===", "||"];
const READERS = ["view.getUint16", "view?.getInt8", "view«!».getUint32", "buf.readInt16LE", "buf.readUInt32BE"];

function expression(random, depth) {
  const number = () => usually(random, NUMBERS, 5);
  const index = () =>
    random.oneIn(8) && depth > 0 ? inner() : usually(random, [0, 1, 2, 3, "at", "at + 1", "at++"], 10);
  const element = () => `${random.pick(["b", "b", "s", "raw", "buf"])}[${index()}]`;
  const inner = () => expression(random, depth - 1);
  const grouped = () => random.pick(["$", "($)", "($)", "($ /* kept */)", "(($)« as any»)"]).replace("$", inner());
  const leaves = [number, element, element, () => random.pick(["x", "n", "at", "state.total"])];
  if (depth <= 0) return random.pick(leaves)();
  return random.pick([
    ...leaves,
    () => `(${element()} << ${usually(random, [8, 16, 24, 32])}) ${random.pick(["|", "+"])} ${grouped()}`,
    () => `${grouped()} ${random.pick(["|", "+"])} ${element()} * ${usually(random, [256, 65536, "2 ** 32"])}`,
    () => `${grouped()} ${random.pick(OPERATORS)} ${grouped()}`,
    () => `${grouped()} ${random.pick(OPERATORS)} ${number()}`,
    () => `${random.pick(READERS)}(${index()}${random.pick(["", ", true", ", x", ","])})`,
    () => `${random.pick(["Number", "Math.floor", "Math.abs", "low", "~", "-"])}(${inner()})`,
    () =>
      `Number((BigInt(${inner()}) ${random.pick(["<< 8n", "<< 32n", "& -1n", "* 256n", ">> -8n"])}) | BigInt(${inner()}))`,
  ])();
}

function statement(random, depth) {
  const value = () => expression(random, 1 + random.below(3));
  const target = () => random.pick(["x", "x", "state.total", "b[0]", "b[1]", "b[at]", "s[at++]"]);
  const simple = [
    () => `${target()} ${random.pick(["=", "=", "|=", "+=", "<<=", ">>=", "&="])} ${value()};`,
    () => `out.push(${value()});`,
    () => `out.push(${value()});`,
    () => `view.setUint16(${expression(random, 0)}, ${value()}${random.pick(["", ", true"])});`,
    () => `buf.writeUInt16LE(${value()}, ${expression(random, 0)});`,
  ];
  const nested = [
    () => `if (${value()}) { ${statement(random, depth - 1)} }`,
    () => `for (let i = 0; i < ${random.pick([4, 6, 8, 2.5])}; i++) { at = i; ${statement(random, depth - 1)} }`,
  ];
  return random.pick(depth > 0 ? [...simple, ...nested] : simple)();
}

export function freeForm(random) {
  const statements = Array.from({ length: 1 + random.below(3) }, () => statement(random, 2));
  return {
    isUnlabelled: true,
    helpers: "function low(word) { return word & 0xff; }",
    body: ["let x = 0, at = 0;", "const state = { total: 0 };", ...statements, "out.push(x, state.total);"].join("\n"),
  };
}
