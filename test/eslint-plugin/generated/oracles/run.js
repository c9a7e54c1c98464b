import { parse, VisitorKeys } from "espree";

export const INPUT_LENGTH = 16;

/** Where a memory starts in its buffer, so that a dropped offset shows. */
const BYTE_OFFSET = 8;

/** It acts as a DataView, and is none: it also tells how many arguments it got. */
function lookAlikeOf(view, out) {
  const method =
    (name) =>
    (...all) =>
      out.push(all.length) && view[name](...all);
  return { getUint16: method("getUint16"), getInt32: method("getInt32"), setUint16: method("setUint16") };
}

const isView = ArrayBuffer.isView;
const bytesIn = (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** A Buffer from the shared pool would show other bytes on each run. */
const UnpooledBuffer = Object.assign(Object.create(Buffer), {
  from: (source, ...rest) =>
    Buffer.from(source instanceof ArrayBuffer ? source : Uint8Array.from(source).buffer, ...rest),
});

/** Calls the `run` of a program. It gives what was pushed, or the name of the error. */
export function outcomeOf(run, { bytes, n }) {
  const place = () => [Uint8Array.from([...Array(BYTE_OFFSET).fill(0xa5), ...bytes]).buffer, BYTE_OFFSET];
  const out = [];
  out.foreign = lookAlikeOf(new DataView(...place()), out);
  const memories = [new Uint8Array(...place()), new Int8Array(...place()), Buffer.from(...place())];
  try {
    run(out, new Uint8Array(...place()), n, ...memories, new DataView(...place()));
  } catch (error) {
    return error.name;
  }
  return out.map((value) => (isView(value) ? [...bytesIn(value)] : value));
}

/** `require` gives what the CommonJS text imports. */
export function load(commonJs, names) {
  const module = {};
  const scope = { module, Buffer: UnpooledBuffer, ...names };
  return new Function(...Object.keys(scope), `${commonJs}\nreturn run;`)(...Object.values(scope));
}

export const withoutExport = (script) => script.replace(/^export /m, "       ");

/** A value that is put in place of a counter can make a loop endless. */
const MAX_STEPS = 5000;

const WATCHED =
  /^(?:Identifier|Literal|(?:Binary|Logical|Unary|Update|Assignment|Conditional|Call|New|Member|Chain)Expression)$/;

/** Whether a child is a value, as opposed to a name, a target or a method. */
function isValueAt(parent, key) {
  if (key === "property" || key === "key") return parent.computed;
  if (key === "left") return !parent.type.startsWith("Assignment");
  return (
    !["id", "params", "callee"].includes(key) &&
    !["UpdateExpression", "RestElement", "ChainExpression"].includes(parent.type)
  );
}

function valuesIn(node, isValue, found) {
  if (isValue && WATCHED.test(node.type)) found.push(node);
  if (node.type === "VariableDeclarator" && node.init) node.init.holder = node.id.name;
  if (node.type === "AssignmentExpression" && node.operator !== "=" && node.left.computed)
    node.left.object.updated = node.left;
  for (const key of VisitorKeys[node.type]) {
    for (const child of [node[key]].flat()) if (child) valuesIn(child, isValueAt(node, key), found);
  }
  return found;
}

const reading = (list, element) =>
  new Proxy(list, { get: () => element, set: (own, key, to) => Reflect.set(own, key, to) });

/**
 * Runs a program with every expression watched. `trace(input, given)` gives the values that each took, and those that
 * were under way if it threw. `given(node)` may name a value to put in place of an expression's own. An
 * input that `isKept` is put back before each access, whatever the program has written over it.
 */
export function watch(script) {
  const text = withoutExport(script);
  const nodes = valuesIn(parse(text, { ecmaVersion: "latest", range: true }), false, []);
  const opened = Array(text.length + 1).fill("");
  const closed = [...opened];
  nodes.forEach((node, id) => {
    for (const each of [node, node.updated ?? node]) each.text = text.slice(...each.range).replace(/\s+/g, " ");
    opened[node.range[0]] += ` $leave($enter(${id}), `;
    closed[node.range[1]] += ")";
  });
  const fresh = (given, kept) => ({ given, kept, steps: 0, values: new Map(), unfinished: [] });
  let state = fresh();
  const run = load(opened.map((opening, at) => closed[at] + opening + (text[at] ?? "")).join(""), {
    $enter(id) {
      if (state.steps++ > MAX_STEPS) throw new Error("The program does not end.");
      state.unfinished.push(nodes[id]);
    },
    $leave(_, own) {
      const node = state.unfinished.pop();
      if (state.kept && isView(own) && own.byteLength === state.kept.length) bytesIn(own).set(state.kept);
      const given = state.given?.(node);
      const value = given === undefined ? own : typeof own === "bigint" ? BigInt(given) : Number(given);
      if (!state.values.has(node)) state.values.set(node, []);
      state.values.get(node).push(value);
      // The element that `list[i] |= x` reads is no expression, and so gets its value through the list.
      const element = node.updated && state.given?.(node.updated);
      return element === undefined ? value : reading(value, Number(element));
    },
  });
  function trace(input, given) {
    state = fresh(given, input.isKept && input.bytes);
    const { values, unfinished } = state;
    const outcome = outcomeOf(run, input);
    return { outcome, valuesOf: (node) => values.get(node) ?? [], failed: unfinished.at(-1) };
  }
  return { nodes, trace };
}

/** Edges of every width and sign, and a few random bytes. */
export function inputsFor({ randomBytes }) {
  const filled = (byte) => Array(INPUT_LENGTH).fill(byte);
  const counting = filled(0).map((_, index) => index + 1);
  const onlyFirst = (count) => filled(0).fill(0x81, 0, count);
  const samples = [
    filled(0),
    filled(1),
    counting,
    filled(0x7f),
    filled(0x80),
    filled(0xff),
    onlyFirst(1),
    onlyFirst(4),
  ];
  const numbers = [0, 1, 4, 32, 2 ** 31, 7, -1, 2 ** 40 + 5, 0.5, 300, 40, 8];
  return numbers.map((n, index) => ({ n, bytes: samples[index] ?? randomBytes(INPUT_LENGTH) }));
}
