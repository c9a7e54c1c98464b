import { INPUT_LENGTH, inputsFor, watch } from "./run.js";

const NUMBER = String.raw`-?(?:0x[\dA-Fa-f]+|2 \*\* \d+|\d[\d.]*(?:e[+-]\d+)?(?<!\.)|Infinity|NaN)`;
const BYTES = "`([\\dA-F ]+)`";
const pattern = (strings, ...parts) => new RegExp(String.raw(strings, ...parts).replaceAll("#", `(${NUMBER})`));

const bytesIn = (text) => text.split(" ").map((digits) => parseInt(digits, 16));
const evaluate = (text) => new Function(`return ${text};`)();

/** Whether a value is what a message prints. A large number may be printed with all its digits, and a float with two. */
function prints(value, text) {
  if (typeof value === "boolean") return String(value) === text || String(Number(value)) === text;
  if (typeof value !== "number" && typeof value !== "bigint") return false;
  if (text === "true" || text === "false") return String(Boolean(value)) === text;
  if (/^-?\d+$/.test(text) && Number.isInteger(Number(value)))
    return BigInt(value) === BigInt(text) || String(value) === text;
  return Object.is(Number(value) + 0, evaluate(text) + 0) || Number(value).toPrecision(2) === text;
}

/** What one report's claims are tried on. */
function sceneOf(program, watched, message) {
  const lines = program.script.split("\n");
  const offsetAt = (line, column) => lines.slice(0, line - 1).join("\n").length + (line > 1 ? 1 : 0) + column - 1;
  const [start, end] = [offsetAt(message.line, message.column), offsetAt(message.endLine, message.endColumn)];
  const { nodes } = watched;
  const inside = nodes.filter(({ range }) => range[0] >= start && range[1] <= end);
  const around = nodes.filter(({ range }) => range[0] <= start && range[1] >= end);
  const laterSteps = nodes.filter(({ type, range }) => type === "AssignmentExpression" && range[0] >= start);
  const inputs = inputsFor(program);
  const reported = around.at(-1) ?? inside[0];
  const runs = { reach: 0, fail: 0 };
  function trace(input, given) {
    const result = watched.trace(input, given);
    if (!given && result.valuesOf(reported).length > 0) runs.reach++;
    const isEarlier = result.failed?.range[0] < start && !around.includes(result.failed);
    const readsPastEnd = /^view ?\.get/.test(result.failed?.text ?? "");
    if (!given && (isEarlier || readsPastEnd || result.outcome === "TypeError")) runs.fail++;
    return result;
  }
  return {
    /** No claim can be tried on code that never gives a value, mixes in a bigint, or throws before it on some input. */
    isUnreached() {
      const alwaysThrows = inputs.map((input) => trace(input)).every(({ outcome }) => typeof outcome === "string");
      return alwaysThrows || runs.reach === 0 || runs.fail > 0;
    },
    nodes,
    inside,
    around,
    reported,
    /** A part is reported, and the witness is of the whole that it goes into. */
    wholes: [...around, ...laterSteps],
    inputs,
    trace,
    onSomeInput: (test, given) => inputs.some((input) => test(trace(input, given))),
  };
}

const shows = (trace, nodes, text) => nodes.some((node) => trace.valuesOf(node).some((value) => prints(value, text)));

/** The bytes at each offset that a program reads from, among other bytes that may get past its guards. */
function* inputsHolding(bytes) {
  for (const filler of [0, 1, 0x7f, 0xff]) {
    for (const n of [0, 1, bytes.length, bytes.length / 2]) {
      for (let offset = 0; offset + bytes.length <= INPUT_LENGTH; offset++) {
        yield {
          n,
          isKept: true,
          bytes: Array(INPUT_LENGTH)
            .fill(filler)
            .toSpliced(offset, bytes.length, ...bytes),
        };
      }
    }
  }
  yield { n: 0, bytes };
}

function givesOnBytes({ trace, wholes }, bytes, actual) {
  for (const input of inputsHolding(bytesIn(bytes))) if (shows(trace(input), wholes, actual)) return true;
  return false;
}

const ELEMENT_RANGES = { b: [0, 255], buf: [0, 255], s: [-128, 127] };

/** A variable also gets its value where it is declared, since `total += x` does not read it as an expression. */
function isNamedBy(name, { text, holder }) {
  // The program that is run has lost its type assertions, and keeps their brackets.
  const bare = (code) => code.replace(/ (?:as|satisfies) \w+|[!() ]/g, "");
  return name.endsWith("…") ? text.startsWith(name.slice(0, -1)) : bare(text) === bare(name) || holder === name;
}

/** Reads "`a` = 1, b[0] = 2". It gives nothing for a value that its array cannot hold. */
function givenIn(list) {
  const pairs = [...list.matchAll(new RegExp(`\`?(.+?)\`? = (${NUMBER})(?:, | and |$)`, "g"))];
  const values = new Map(
    pairs.map(([, name, value]) => [name, /^-?\d+$/.test(value) ? BigInt(value) : evaluate(value)]),
  );
  const isPossible = ([name, value]) => {
    const [min, max] = ELEMENT_RANGES[/^(\w+)\[[^\]]*\]$/.exec(name)?.[1]] ?? [-Infinity, Infinity];
    return value >= min && value <= max;
  };
  return [...values].every(isPossible) ? (node) => [...values].find(([name]) => isNamedBy(name, node))?.[1] : undefined;
}

function givesOnNamed(scene, list, actual) {
  const given = givenIn(list);
  // A name that is cut short is also how the whole expression starts.
  const toOperand = (node) => (list.includes("…") && scene.around.includes(node) ? undefined : given(node));
  return given !== undefined && scene.onSomeInput((trace) => shows(trace, scene.wholes, actual), toOperand);
}

/** Where a witness does not name its input, that is some operand: every mention of it gets the value. */
function onSomeOperand(scene, value, test) {
  const operands = [...scene.inside, ...scene.nodes].filter(({ type }) => type !== "Literal");
  const texts = new Set(operands.filter((node) => !scene.around.includes(node)).map(({ text }) => text));
  const giving = (text) => (node) => (node.text === text ? evaluate(value) : undefined);
  return [undefined, ...[...texts].map(giving)].some((given) => scene.onSomeInput(test, given));
}

/** Values without names go to the reads in the order in which these are made. */
function givesOnValues(scene, list, actual) {
  const isRead = ({ text, type }) => type !== "BinaryExpression" && /^(?:b|s|raw|buf|view|byteAt)\b./.test(text);
  const reads = scene.nodes.filter((node) => isRead(node) && !/length$/.test(node.text) && node.range[0] > 0);
  const inTurn = (isOperand) => (input) => {
    const values = list.split(", ");
    return shows(
      scene.trace(input, (node) => (isOperand(node) ? values.shift() : undefined)),
      scene.wholes,
      actual,
    );
  };
  const operandLists = [...scene.around.map(operandsOf), ...reads.map((_, first) => reads.slice(first))];
  return operandLists.some((operands) => scene.inputs.some(inTurn((node) => operands.includes(node))));
}

function operandsOf(node) {
  if (node.type === "BinaryExpression" && node.operator !== "===") return [node.left, node.right].flatMap(operandsOf);
  if (node.left?.object?.updated) return [node.left, ...operandsOf(node.right)];
  if (/^(?:BigInt|Number)$/.test(node.callee?.name)) return operandsOf(node.arguments[0]);
  return node.type === "Literal" ? [] : [node];
}

function alwaysGives(scene, test) {
  return !scene.onSomeInput((trace) => !trace.valuesOf(scene.reported).every(test));
}

function neverMakesView({ around, onSomeInput }) {
  const view = around.findLast(({ type }) => type === "NewExpression");
  return !onSomeInput((trace) => trace.valuesOf(view).length > 0);
}

function throwsOn(scene, value) {
  const isWrite = (node) => /^(?:buf|Buffer\.alloc\(4\))\.write/.test(node?.text ?? "");
  const hasValue = (trace) => scene.nodes.some((node) => trace.valuesOf(node).some((each) => prints(each, value)));
  return onSomeOperand(
    scene,
    value,
    (trace) => trace.outcome === "RangeError" && isWrite(trace.failed) && hasValue(trace),
  );
}

const STORES = {
  "b[": Uint8Array,
  "buf[": Uint8Array,
  "s[": Int8Array,
  setUint8: Uint8Array,
  setInt16: Int16Array,
  setUint16: Uint16Array,
  setUint32: Uint32Array,
};

function isStoredAs({ around, nodes }, value, stored) {
  const storeIn = ({ text }) => STORES[/^(?:view\.(set\w+)|(\w+\[)[^=]*= )/.exec(text)?.slice(1).join("")];
  const Store = [...around.toReversed(), ...nodes].map(storeIn).find(Boolean);
  return Store !== undefined && prints(Store.of(evaluate(value))[0], stored);
}

function givesOnParts(scene, left, right, actual) {
  const parts = new Map([
    [scene.reported.left, evaluate(left)],
    [scene.reported.right, evaluate(right)],
  ]);
  return scene.onSomeInput(
    (trace) => shows(trace, scene.wholes, actual),
    (node) => parts.get(node),
  );
}

function splitsInto(scene, value, bytes) {
  const isStored = ({ outcome }) => bytesIn(bytes).every((byte, at) => outcome[0]?.[at] === byte);
  return onSomeOperand(scene, value, isStored);
}

function storesPart(scene, value, stored) {
  const isStored = (part) => typeof part === "number" && prints(part & 0xff, stored);
  return onSomeOperand(scene, value, (trace) => scene.wholes.some((node) => trace.valuesOf(node).some(isStored)));
}

function writesOneAs({ around }, bytes) {
  const { callee, arguments: all } = around.findLast(({ type }) => type === "CallExpression");
  const method = callee.property.name;
  const memory = Buffer.alloc(bytesIn(bytes).length);
  if (method in memory) memory[method](1);
  else new DataView(memory.buffer)[method](0, 1, all[2]?.value);
  return memory.equals(Buffer.from(bytesIn(bytes)));
}

/** Each form of witness, and the test of it. A message must pass the test of every form that it has. */
const CLAIMS = [
  [
    pattern`bytes ${BYTES} give #, not #`,
    (scene, bytes, actual, meant) => actual !== meant && givesOnBytes(scene, bytes, actual),
  ],
  [
    pattern`: (?!with )([^:]+ = ${NUMBER}) gives? #, not #`,
    (scene, list, actual, meant) => actual !== meant && givesOnNamed(scene, list, actual),
  ],
  [pattern`the values ([-\d, ]+) give #, not`, givesOnValues],
  [pattern`: it gives #, not`, (scene, actual) => scene.onSomeInput((trace) => shows(trace, scene.wholes, actual))],
  [
    pattern`(?:: |the value |the fraction )#(?:, with a mask of \w+,)? gives (${NUMBER}|true|false), not`,
    (scene, input, actual) => onSomeOperand(scene, input, (trace) => shows(trace, scene.wholes, actual)),
  ],
  [/`([^`]+ (?:<<|>>>?|&|\|) [^`]+)` gives (-?\d+)/, (_, operation, actual) => prints(evaluate(operation), actual)],
  [
    pattern`(?:A shift by|count can reach) #(?:, which)? acts as a shift by (\d+)\..*?: (?:with (.* = ${NUMBER}), )?`,
    (scene, count, actual, list) => {
      const isCount = (value) => prints(Math.trunc(Number(value)), count);
      const reaches = (trace) => trace.valuesOf(scene.reported.right).some(isCount);
      const isReached = list ? scene.onSomeInput(reaches, givenIn(list)) : onSomeOperand(scene, count, reaches);
      return isReached && 1 << evaluate(count) === 1 << actual;
    },
  ],
  [/^This is always 0/, (scene) => alwaysGives(scene, (value) => Number(value) === 0)],
  [/^This condition is always true/, (scene) => alwaysGives(scene, Boolean)],
  [
    /^This is (?:always|never) (true|false), as/,
    (scene, verdict, ...rest) => {
      const expected = (verdict === "true") === rest.at(-1).startsWith("This is always");
      return alwaysGives(scene, (value) => value === expected);
    },
  ],
  [pattern`bytes ${BYTES} leave #`, givesOnBytes],
  [pattern`and ${BYTES} (?:both )?leave #`, givesOnBytes],
  [pattern`parts of #, # give #, not`, givesOnParts],
  [pattern`# gives the bytes ${BYTES}, lowest first`, splitsInto],
  [pattern`the value # is stored here as #`, storesPart],
  [pattern`1 is written as ${BYTES}`, writesOneAs],
  [pattern`: # throws a RangeError`, throwsOn],
  [pattern`: # is stored as #\.`, isStoredAs],
  [/Array throws a RangeError\.$/, neverMakesView],
];

const NAMES_A_RESULT = /\b(?:(?<!should )gives?|leaves?|(?:stored|written)(?: here)? as) [-`]?\d/;

/**
 * Each message's witness is "true", "false", "unreached", or in an "unknown" form. It is "absent" from a message that
 * names no result of this program.
 */
export function judgeWitnesses(program, messages) {
  let watched;
  return messages.map((message) => {
    const claims = CLAIMS.flatMap(([form, test]) => {
      const match = form.exec(message.message);
      return match ? [(scene) => test(scene, ...match.slice(1), message.message)] : [];
    });
    if (claims.length === 0) return NAMES_A_RESULT.test(message.message) ? "unknown" : "absent";
    watched ??= watch(program.script);
    const scene = sceneOf(program, watched, message);
    if (claims.every((holds) => holds(scene))) return "true";
    return scene.isUnreached() ? "unreached" : "false";
  });
}
