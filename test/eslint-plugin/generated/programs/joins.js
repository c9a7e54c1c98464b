import { ODD_NUMBERS, usually } from "./random.js";

/** Ways to read one part. `$` is its offset. */
const READS = [
  ...Array(4).fill({ text: "b[$]", width: 8 }),
  ...Array(3).fill({ text: "s[$]", width: 8, isSigned: true }),
  { text: "raw[$]", width: 8 },
  { text: "buf[$]", width: 8 },
  { text: "(s[$] & 0xff)", width: 8 },
  { text: "(raw[$] & 255)", width: 8 },
  { text: "view.getUint8($)", width: 8 },
  { text: "view.getInt8($)", width: 8, isSigned: true },
  { text: "byteAt(b, $)", width: 8 },
  { text: "view.getUint16($, true)", width: 16 },
  { text: "view.getInt16($, false)", width: 16, isSigned: true },
  { text: "buf.readUInt16BE($)", width: 16 },
  { text: "view.getUint32($, true)", width: 32 },
  { text: "buf.readInt32LE($)", width: 32, isSigned: true },
];
const BYTE_AT = "function byteAt(bytes, index) { return bytes[index]; }";
const PART_COUNTS = { 8: [2, 2, 3, 4, 4, 4, 4, 5, 6, 8], 16: [2, 2, 3, 4], 32: [2] };

/** `$` is the joined value. */
const USES = [
  ...[
    ...["$", "$", "$", "$ / 100", "String($)", "{ reading: $ }", "1000 + $", "$ + 0.5", "Math.abs($)", "-$"],
    ...["$ >> 4", "$ & 0xff", "$ | 0", "$ >>> 0", "$ % 7", "$ === n", "$ > 9", "['a', 'b'][$]", "[1, 2].slice($)"],
    ...["Int32Array.of($)[0]", "Float64Array.of($)[0]", "Buffer.alloc(4).writeInt32BE($)"],
  ].map((text) => ({ text })),
  ...["$ < 0", "$ >= 0 ? $ : 'none'", "$ === -1 ? null : $", "$ < 0 ? $ + 2 ** 32 : $"].map((text) => ({
    text,
    testsSign: true,
  })),
  ...["$ >= 0x80000000", "$ === 0xfffffffe", "$ === 0x80808080"].map((text) => ({ text, comparesHigh: true })),
  ...["Buffer.alloc(4).writeUInt32BE($)", "view.getUint8($)"].map((text) => ({ text, throwsOnNegative: true })),
];
const BIGINT_USES = ["$", "String($)", "Number($)", "$ & 0xffn", "$ + 1n"].map((text) => ({ text }));

/** Each gives the statements that hold a value, and the expression that then stands for it. */
const HOLDERS = [
  ({ steps, value }, name) => [`${steps}\nconst ${name} = ${value};`, name],
  ({ steps, value }, name) => [`${steps}\nconst ${name} = ${value};`, name],
  ({ steps, value }, name) => [`${steps}\nlet ${name} = 0;\n${name} = ${value};`, name],
  ({ steps, value }, name) => [`${steps}\nconst record = { ${name}: ${value} };`, `record.${name}`],
  ({ steps, value }, name) => [`function ${name}() {\n${steps}\nreturn ${value};\n}`, `${name}()`],
  ({ steps, value }) => [steps, `(${value})`],
];
const NAMES = ["value", "size", "offset", "delta", "id", "length", "hash", "uint32", "readUint32", "readInt32"];

/** `$` is one of the parts. */
const GUARDS = [
  ...Array(8).fill(""),
  "if (raw.length < 12) return;",
  "if (n > 64) throw new RangeError('too large');",
  "if ($ > 0x7f) return;",
  "if ($ & 0x80) throw new RangeError('too large');",
  "if ($ < 0) return;",
  "if ($ === 0) return;",
];

function partsFor(random, { offsets, isUniform }) {
  const first = random.pick(READS);
  const alike = READS.filter(({ width }) => width === first.width);
  const isMixed = !isUniform && random.oneIn(5);
  const count = random.pick(PART_COUNTS[first.width]);
  const isLittleEndian = random.oneIn(2);
  return Array.from({ length: count }, (_, index) => {
    const read = isMixed ? random.pick(alike) : first;
    const shift = first.width * (isLittleEndian ? index : count - 1 - index);
    return { ...read, read: read.text, text: read.text.replace("$", offsets(index * (first.width / 8))), shift };
  });
}

/** Whether a join has an odd number in it, which may well leave it plain, as `& -1` does. */
function hasOddNumber(parts) {
  const isOdd = ({ text, shift }, number) => shift === number || String(text).includes(number);
  return parts.some((part) => ODD_NUMBERS.some((number) => isOdd(part, number)));
}

/** Spoils one part, or adds one that is no data. */
function slip(random, parts) {
  const part = random.pick(parts);
  const kind = random.below(5);
  if (kind === 0) part.text = part.read.replace("$", usually(random, [0, 1, 6, 9], 2));
  else if (kind === 1) part.shift = Math.max(0, part.shift + random.pick([-8, -1, 1, 4, 8, 32]));
  else if (kind === 2) part.shift = random.pick(ODD_NUMBERS);
  else if (kind === 3)
    Object.assign(part, { text: `(${part.text} & ${usually(random, [15, 127, 0xf0], 2)})`, width: 0 });
  else parts.push({ text: usually(random, [1, 0x100, 0x80000000, "n"], 2), width: 0, shift: 0 });
}

const PLACINGS = {
  shifted: ({ text, shift }) => `(${text} << ${shift})`,
  scaled: ({ text, shift }) => `${text} * 2 ** ${shift}`,
  scaledWhenWide: (part) => PLACINGS[part.shift >= 32 ? "scaled" : "shifted"](part),
  bigint: ({ text, shift }) => `(BigInt(${text}) << ${/^\d+$/.test(shift) && shift < 2000 ? `${shift}n` : shift})`,
};

function placed(parts, placing) {
  const unmoved = ({ text }) => (placing === "bigint" ? `BigInt(${text})` : text);
  return parts.map((part) => (part.shift === 0 ? unmoved(part) : PLACINGS[placing](part)));
}

function asExpression(random, parts, operator) {
  const placing = random.pick(["shifted", "shifted", "shifted", ...Object.keys(PLACINGS)]);
  const gap = random.oneIn(10) ? " /* kept */ " : " ";
  return { steps: "", value: placed(parts, placing).join(`${gap}${operator} `), isBigInt: placing === "bigint" };
}

function withTemporaries(random, parts, operator) {
  const named = parts.map((part, index) => ({ ...part, text: `part${index}` }));
  const steps = parts.map(({ text }, index) => `const part${index} = ${text};`).join("\n");
  return { ...asExpression(random, named, operator), steps };
}

function asStatements(_, parts, operator) {
  const [first, ...rest] = placed(parts, "shifted");
  const steps = [`let total = ${first};`, ...rest.map((part) => `total ${operator}= ${part};`)].join("\n");
  return { steps, value: "total", isSeveralExpressions: true };
}

function asNested(_, parts, operator) {
  const [top, ...rest] = parts.toSorted((a, b) => b.shift - a.shift);
  return {
    steps: "",
    value: rest.reduce((high, low) => `((${high} << ${low.width}) ${operator} ${low.text})`, top.text),
  };
}

function asLoop(random, parts, operator) {
  const [{ read, width, shift }] = parts;
  const part = read.replace("$", width === 8 ? "i" : `i * ${width / 8}`);
  const isSound = !random.oneIn(4);
  const count = isSound ? parts.length : random.pick(["(n & 7)", "raw.length", "2.5", "-1", "NaN", "4n", "0"]);
  const step = isSound ? width : usually(random, [7, width, width], 3);
  const highFirst = [
    `total = (total << ${step}) ${operator} ${part};`,
    `total = total * 2 ** ${step} ${operator} ${part};`,
  ];
  const pass = shift === 0 ? `total ${operator}= ${part} << (${step} * i);` : random.pick(highFirst);
  const loop = random.oneIn(4)
    ? `let i = 0;\nwhile (i < ${count}) { ${pass} i++; }`
    : `for (let i = 0; i < ${count}; i++) ${pass}`;
  return { steps: `let total = 0;\n${loop}`, value: "total", isIrregular: !isSound };
}

function asReduction(_, parts, operator) {
  const [{ read, width }] = parts;
  const offsets = parts.toSorted((a, b) => b.shift - a.shift).map((part) => (parts.indexOf(part) * width) / 8);
  return {
    steps: "",
    value: `[${offsets}].reduce((sum, i) => (sum << ${width}) ${operator} ${read.replace("$", "i")}, 0)`,
  };
}

const OFFSETS = [(at) => at, (at) => at, (at) => at + 2, (at) => (at === 0 ? "at" : `at + ${at}`)];
const FREE_FORMS = [asExpression, asExpression, asExpression, asExpression, withTemporaries, asStatements];
const UNIFORM_FORMS = [asLoop, asLoop, asLoop, asNested, asReduction];

function isTiled(parts) {
  const sorted = parts.toSorted((a, b) => a.shift - b.shift);
  return sorted.every(({ width, shift }, index) => width > 0 && shift === index * width);
}

/** Whether the top part may count as signed in the mended join: none of the two where the contract allows no change. */
function allowedSigns({ parts, operator, spelling, uses, name }) {
  const isOr = operator === "|" || (operator === "+" && parts.every(({ isSigned }) => !isSigned));
  const isPlain = isOr && isTiled(parts) && !spelling.isSeveralExpressions;
  if (!isPlain || uses.some(({ testsSign }) => testsSign)) return [];
  const [top, ...lower] = parts.toSorted((a, b) => b.shift - a.shift);
  const fillsWord = top.shift + top.width === 32 && !spelling.isBigInt;
  const needsUnsigned =
    /uint32/i.test(name) || uses.some(({ comparesHigh }) => comparesHigh) || uses.every((use) => use.throwsOnNegative);
  if (fillsWord && needsUnsigned) return [false, true];
  if (top.shift < 32 && !lower.some(({ isSigned }) => isSigned)) return [];
  if (name === "readInt32" && top.shift >= 32) return [false, true];
  // Where one operand supplies every part, its mask makes the top part unsigned too.
  if (top.isSigned) return needsUnsigned || (spelling.hasOneOperand && !fillsWord) ? [false, true] : [true];
  return fillsWord && !spelling.value.includes("**") ? [true] : [false, ...(fillsWord ? [true] : [])];
}

/** The join in arithmetic that cannot overflow. Past 2^53 it throws, or gives a bigint. */
function exactJoin(parts, isSigned, isBigInt, pastSafe) {
  const bits = parts.map(({ text, width, shift }) => `(BigInt.asUintN(${width}, BigInt(${text} ?? 0)) << ${shift}n)`);
  const exact = `BigInt.${isSigned ? "asIntN" : "asUintN"}(${parts.length * parts[0].width}, ${bits.join(" | ")})`;
  const asNumber = `((all) => { if (Number.isSafeInteger(Number(all))) return Number(all); ${pastSafe}; })(${exact})`;
  return { steps: "", value: isBigInt ? exact : asNumber };
}

export function join(random) {
  const isUniform = random.oneIn(3);
  const form = random.pick(isUniform ? UNIFORM_FORMS : FREE_FORMS);
  const offsets = isUniform ? OFFSETS[0] : random.pick(OFFSETS);
  const parts = partsFor(random, { offsets, isUniform });
  const hasCursor = !isUniform && parts[0].width === 8 && random.oneIn(8);
  if (hasCursor) for (const part of parts) part.text = part.read.replace("$", "at++");
  if (!isUniform && random.oneIn(3)) slip(random, parts);
  const operator = random.pick(["|", "|", "|", "|", "+", "+", "^"]);
  const spelling = { ...form(random, parts, operator), hasOneOperand: isUniform && form !== asNested };

  const holder = random.pick(HOLDERS);
  const isNamed = holder !== HOLDERS.at(-1);
  const name = isNamed ? random.pick(NAMES) : "";
  const isReadOnce = !isNamed || hasCursor;
  const choices = (spelling.isBigInt ? BIGINT_USES : USES).filter(({ text }) => !isReadOnce || !/\$.*\$/.test(text));
  const uses = random.some(choices, isReadOnce ? 1 : 2);
  const opening = `let at = ${random.pick(["1", "n & 3"])};`;
  const guard = hasCursor ? "" : random.pick(GUARDS).replace("$", random.pick(parts).text);
  const programWith = (joined) => {
    const [held, value] = holder({ ...joined, steps: `${guard}\n${joined.steps}` }, name);
    const results = uses.map(({ text }) => `out.push(${text.replaceAll("$", value)});`);
    const body = [opening, held, ...results, hasCursor ? "out.push(at);" : ""].join("\n");
    return { helpers: parts.some(({ text }) => text.includes("byteAt")) ? BYTE_AT : "", body };
  };
  const mended = allowedSigns({ parts, operator, spelling, uses, name }).flatMap((isSigned) =>
    ["throw new RangeError()", "return all"].map((pastSafe) =>
      programWith(exactJoin(parts, isSigned, spelling.isBigInt, pastSafe)),
    ),
  );
  return { ...programWith(spelling), mended, isUnlabelled: spelling.isIrregular || hasOddNumber(parts) };
}
