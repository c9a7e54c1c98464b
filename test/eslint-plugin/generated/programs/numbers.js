import { usually } from "./random.js";

// The fix contract lets no autofix change a result of these programs.

const VALUES = [
  ...["n", "n", "b[0]", "s[0]", "raw[1]", "(n >>> 0)", "(n & 0xff)", "(b[0] & 0x0f)", "(b[0] << 8)", "~b[0]"],
  ...["view.getUint32(0, true)", "view.getInt32(0, true)", "view.getInt16(0, true)", "buf.readUInt16BE(0)"],
  ...["buf.readUIntBE(0, 6)", "view.getFloat32(0, true)", "Number(view.getBigUint64(0, true))"],
  ...["(n * 100 + 0.5)", "(b[0] / 2)", "(b[0] * 2 ** 32 + b[1])", "(b[0] * 2 ** 32 + 0.5)"],
];
const CONSTANTS = [1, 1, 3, 255, 300, 70000, -1, "0x80000000", "0xffffffff", "0x123456789a"];
const COUNTS = [0, 1, 4, 8, 8, 16, 24, 28, 31, 32, 32, 33, 40, 56, 64];
const MASKS = ["0x0f", "0x80", "0xff", "0x100", "0xff00", "0x80000000", "0xffffffff", "0xff00000000", "(2 ** 40 - 1)"];

const anyValue = (random) => (random.oneIn(4) ? `(${usually(random, CONSTANTS, 3)})` : random.pick(VALUES));

function operation(random, value) {
  const count = () => usually(random, COUNTS, 4);
  const mask = () => usually(random, MASKS, 4);
  const shift = random.pick(["<<", ">>", ">>>"]);
  return random.pick([
    () => `${value} ${shift} ${count()}`,
    () => `${value} ${shift} ${count()}`,
    () => `${value} & ${mask()}`,
    () => `${value} ${random.pick(["|", "^", "&&", "||", "%"])} ${mask()}`,
    () => `(${value} ${shift} ${count()}) & ${mask()}`,
    () => `(${value} & ${mask()}) ${shift} ${count()}`,
    () => `${value} & ${mask()} ${shift} ${count()}`,
    () => `${value} & (1 << ${count()})`,
    () => `${value} << ${count()} + b[1]`,
    () => `(${value} << 8) ${random.pick(["&", "||"])} b[1]`,
    () => `(${value} << ${count()}) | (${value} >>> ${count()})`,
    () => `(${value} & ${mask()}) ${random.pick(["===", "!==", ">"])} ${mask()}`,
    () => `${value} & ${mask()} === ${mask()}`,
    () => `${value} === ${usually(random, [-1, 200, 255, "0x8000", "0xffffffff"])}`,
    () =>
      `${value} > ${usually(random, [127, 128, 32767])} ? ${value} - ${usually(random, [255, 256, 65535])} : ${value}`,
    () => `b[0] * ${usually(random, [255, 256, 65535], 3)} + b[1]`,
    () => `buf.readInt16BE(0) + buf.readUInt16BE(2) / ${usually(random, [65535, 65536], 3)}`,
  ])();
}

/** A shift whose count comes from a guard, a mask, a loop or a caller. */
function variableShift(random, value) {
  const shift = random.pick(["<<", "<<", ">>", ">>>"]);
  const limit = usually(random, COUNTS, 4);
  const count = random.pick(["$", "$", "(32 - $)", "($ * 8)", "($ - 1)", "($ / 2)", "($ + 0.5)"]);
  const shifted = (operand, name) => `${operand} ${shift} ${count.replace("$", name)}`;
  return random.pick([
    { body: `if (n < 0 || n > ${limit}) return;\nout.push(${shifted(value, "n")});` },
    { body: `const bits = b[2] & ${usually(random, [31, 63, 127])};\nout.push(${shifted(value, "bits")});` },
    {
      body: `for (let i = 0; i <= ${random.pick([4, 8, 32, 40, 32.5])}; i += ${random.pick([1, 8, 1.5])}) out.push(${shifted(value, "i")});`,
    },
    {
      helpers: `function moved(word, bits) { return ${shifted("word", "bits")}; }`,
      body: `out.push(moved(${value}, ${limit}));`,
    },
  ]);
}

export function loneOperation(random) {
  const value = anyValue(random);
  if (random.oneIn(3)) return variableShift(random, value);
  const onWord = operation(random, "word");
  const isHeld = random.oneIn(2) || onWord.split("word").length > 2;
  const result = isHeld ? onWord : onWord.replace("word", value);
  const guard =
    isHeld && random.oneIn(4)
      ? `if (word ${random.pick(["<", ">"])} ${usually(random, [0, 255, 2 ** 31])}) return;`
      : "";
  const use = random.pick([
    "out.push($);",
    "out.push($);",
    "if ($) out.push(1);",
    "buf.writeUInt32BE($);\nout.push(buf);",
  ]);
  return { body: `${isHeld ? `const word = ${value};` : ""}\n${guard}\n${use.replace("$", result)}` };
}

export function split(random) {
  const count = random.pick([2, 3, 4, 4, 6, 8]);
  const shift = random.pick([">>", ">>>"]);
  const mask = random.pick(["", " & 0xff", ` & ${usually(random, [255, 127], 2)}`]);
  const target = random.pick(["b", "buf", "raw"]);
  const step = usually(random, [8], 8);
  const stores = Array.from({ length: count }, (_, index) => {
    const at = random.oneIn(12) ? usually(random, [0, 1, 9], 2) : index;
    const bits = random.oneIn(8) ? usually(random, COUNTS, 2) : 8 * index;
    return `${target}[${at}] = (rest ${shift} ${bits})${mask};`;
  });
  const parts = random.pick([
    stores.join("\n"),
    stores.join("\n"),
    `for (let i = 0; i < ${count}; i++) ${target}[i] = (rest ${shift} (${step} * i))${mask};`,
    `for (let i = 0; i < ${count}; i++) { ${target}[i] = rest${mask}; rest ${shift}= ${step}; }`,
    `${target}[0] = Math.floor(rest / ${usually(random, [255, 256], 3)});\n${target}[1] = rest % ${usually(random, [255, 256], 3)};`,
  ]);
  return { body: `let rest = ${anyValue(random)};\n${parts}\nout.push(${target});` };
}

export function varint(random) {
  const group = random.oneIn(5) ? "byte" : `(byte & ${usually(random, ["0x7f"])})`;
  const step = usually(random, [7, 7, 7, 8]);
  const pass = random.pick([
    `total |= ${group} << shift;`,
    `total += ${group} * 2 ** shift;`,
    `total = ${group} << shift;`,
    `total = (total << ${step}) | ${group};`,
  ]);
  const name = random.pick(["readVarint", "readVarint64", "readLength"]);
  const loop = `do { byte = bytes[at++]; ${pass} shift += ${step}; } while (byte & 0x80${random.pick(["", " && at < 5", " && at < 10"])});`;
  return {
    helpers: `function ${name}(bytes) {\nlet total = 0, shift = 0, at = 0, byte;\n${loop}\nreturn total;\n}`,
    body: `out.push(${name}(${random.pick(["b", "raw"])}));`,
  };
}

/** `@` is the offset, and `$` the value. */
const WRITERS = [
  ...["buf.writeUInt8($, @)", "buf.writeUInt16LE($, @)", "buf.writeInt16BE($, @)", "buf.writeUInt32BE($, @)"],
  ...["buf.writeInt32LE($, @)", "buf.writeUIntLE($, @, 3)", "buf.writeFloatLE($, @)", "buf.writeBigUInt64LE($, @)"],
  ...["view.setUint8(@, $)", "view.setInt16(@, $, true)", "view.setUint32(@, $, false)", "view.setUint16(@, $)"],
  ...["b[@] = $", "s[@] = $"],
];

export function writes(random) {
  const writer = random.pick(WRITERS);
  const [target] = /^\w+/.exec(writer);
  const write = (at, value) => `${writer.replace("@", at).replace("$", value)};`;
  const isHelped = random.oneIn(3);
  const base = random.pick(["", "", "(n & 3) + "]);
  const stride = random.pick([1, 2, 2, 4, 4, 8]);
  const calls = Array.from({ length: 1 + random.below(3) }, (_, index) => {
    const at = base + usually(random, [index * stride], 8);
    const value = random.oneIn(8) ? "Math.max(-1, Math.min(1, n)) * 32768" : anyValue(random);
    return isHelped ? `put(${target}, ${at}, ${value});` : write(at, value);
  });
  const loop = `for (let i = 0; i < 8; i += ${random.pick([1, 2, 4, 1.5])}) ${write("i", anyValue(random))}`;
  return {
    helpers: isHelped
      ? `function put(${target}, at, value) { ${write("at", random.pick(["value", "Math.floor(value)"]))} }`
      : "",
    body: `${random.oneIn(8) ? loop : calls.join("\n")}\nout.push(${target});`,
  };
}
