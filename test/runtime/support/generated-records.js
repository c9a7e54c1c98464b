import fc from "fast-check";
import * as runtime from "../../../runtime/src/index.ts";
import { SCALARS } from "./scalars.js";
import { ORDERS } from "./sources.js";

// A model is a field, its values, and `put(value, order)`: the bytes of a value, worked out without the runtime.

const bytesIn = (encoding) => (value) => [...Buffer.from(value, encoding)];
const ENCODINGS = [
  { name: "utf-8", unit: fc.constantFrom("a", "é", "€", "😀"), put: bytesIn("utf8") },
  { name: "ascii", unit: fc.constantFrom("a", "\x7f", "\x01"), put: bytesIn("latin1") },
  { name: "latin1", unit: fc.constantFrom("a", "\x80", "ÿ"), put: bytesIn("latin1") },
  { name: "utf-16le", unit: fc.constantFrom("a", "\u0100", "😀"), put: bytesIn("utf16le") },
];
const encoding = fc.constantFrom(...ENCODINGS);
const words = ({ unit }, maxLength = 4) => fc.string({ unit, maxLength });
const someBytes = (limits) => fc.uint8Array({ maxLength: 70, size: "max", ...limits });

const scalarNamed = (fieldName) => SCALARS.find((scalar) => scalar.fieldName === fieldName);

function putScalar({ size, oracle }, value) {
  const buffer = Buffer.alloc(size);
  oracle.write(buffer, 0, value);
  return [...buffer];
}

function scalarModel(scalar, hasSuffix) {
  const stem = scalar.fieldName.replace(/[LB]E$/, "");
  const inOrder = (order) => (hasSuffix || scalar.size === 1 ? scalar : scalarNamed(stem + order));
  return {
    field: runtime[hasSuffix ? scalar.fieldName : stem],
    values: scalar.fitting,
    put: (value, order) => putScalar(inOrder(order), value),
  };
}

/** Cuts the binary digits into sevens. */
export function varintBytes(name, value) {
  const isSigned = /sleb/i.test(name);
  let word = BigInt(value);
  if (/zigzag/i.test(name)) word = word < 0n ? -2n * word - 1n : 2n * word;
  let count = 1;
  while ((isSigned ? BigInt.asIntN : BigInt.asUintN)(count * 7, word) !== word) count++;
  const digits = BigInt.asUintN(count * 7, word)
    .toString(2)
    .padStart(count * 7, "0");
  return digits
    .match(/.{7}/g)
    .map((group, index) => parseInt(group, 2) + (index === 0 ? 0 : 0x80))
    .reverse();
}

const anyWidth = (bits, isSigned) =>
  fc
    .tuple(fc.bigInt({ min: isSigned ? 1n - 2n ** bits : 0n, max: 2n ** bits - 1n }), fc.bigInt(0n, bits))
    .map(([value, shift]) => value >> shift);

export const VARINT_VALUES = {
  uleb128: anyWidth(53n, false).map(Number),
  sleb128: anyWidth(53n, true).map(Number),
  zigzag: anyWidth(53n, true).map(Number),
  bigUleb128: anyWidth(130n, false),
  bigSleb128: anyWidth(130n, true),
  bigZigzag: anyWidth(130n, true),
};

const varintModel = (name) => ({
  field: runtime[name],
  values: VARINT_VALUES[name],
  put: (value) => varintBytes(name, value),
});

const bitsModel = {
  field: runtime.bits(runtime.uint16, "msb-first", { a: 3, gap: runtime.padding(5), b: { signed: 8 } }),
  values: fc.record({ a: fc.nat(7), b: fc.integer({ min: -128, max: 127 }) }, { noNullPrototype: true }),
  put: ({ a, b }, order) => putScalar(scalarNamed(`uint16${order}`), a * 0x2000 + (b & 0xff)),
};

const anyScalar = fc.tuple(fc.constantFrom(...SCALARS), fc.boolean()).map((choice) => scalarModel(...choice));

const leaf = fc.oneof(
  { weight: 4, arbitrary: anyScalar },
  fc.constantFrom(...Object.keys(VARINT_VALUES)).map(varintModel),
  fc.constant(bitsModel),
  fc.constantFrom(1, 3, 70).map((size) => ({
    field: runtime.bytes(size),
    values: someBytes({ minLength: size, maxLength: size }),
    put: (value) => [...value],
  })),
  encoding.map((text) => ({
    field: runtime.text(4, text.name),
    values: words(text).filter((value) => text.put(value).length <= 4),
    put: (value) => [...text.put(value), 0, 0, 0, 0].slice(0, 4),
  })),
  encoding.map((text) => ({
    field: runtime.cstring(text.name),
    values: words(text),
    put: (value) => text.put(`${value}\0`),
  })),
);

const filler = fc.constantFrom(
  { field: runtime.padding(3), put: () => [0, 0, 0] },
  ...[3, 4].map((boundary) => ({ field: runtime.alignTo(boundary), boundary, put: () => [] })),
  { field: runtime.magic("ok"), put: () => [0x6f, 0x6b] },
  { field: runtime.magic(runtime.uint16, 42), put: (_, order) => (order === "LE" ? [42, 0] : [0, 42]) },
);

/** The value without the lengths that a write can compute. */
const abridged = (model, value) => (model.abridge ? model.abridge(value) : value);

const listOf = (element, limits) => ({
  values: fc.array(element.values, limits),
  put: (values, order) => values.flatMap((value) => element.put(value, order)),
  abridge: (values) => values.map((value) => abridged(element, value)),
});

/** A model whose field is still to be given a length, and `lengthOf` one of its values. */
const openEnded = (element) =>
  fc.oneof(
    fc.constant({
      withLength: runtime.bytes,
      values: someBytes(),
      put: (value) => [...value],
      lengthOf: (v) => v.length,
    }),
    encoding.map((text) => ({
      withLength: (length) => runtime.text(length, text.name),
      values: words({ unit: fc.oneof(text.unit, fc.constant("\0")) }),
      put: text.put,
      lengthOf: (value) => text.put(value).length,
    })),
    element.map((model) => ({
      ...listOf(model, { maxLength: 3 }),
      withLength: (length) => runtime.array(model.field, length),
      lengthOf: (values) => values.length,
    })),
    element.map((model) => ({
      ...model,
      withLength: (length) => runtime.sized(length, model.field),
      lengthOf: (value) => model.put(value, "LE").length,
    })),
    element.map((model) => {
      const list = listOf(model, { maxLength: 2 });
      return {
        ...list,
        withLength: (length) => runtime.sized(length, runtime.array(model.field, runtime.toEnd)),
        lengthOf: (values) => list.put(values, "LE").length,
      };
    }),
  );

const counter = fc.constantFrom(
  ...["uint16BE", "int16LE", "uint32BE", "bigUint64LE"].map((name) => ({
    ...scalarModel(scalarNamed(name), false),
    convert: name.startsWith("big") ? BigInt : Number,
  })),
  { ...varintModel("uleb128"), convert: Number },
);

const minus = fc.constantFrom(0, 0, 126);

const adjusted = (from, minus) => (minus === 0 ? from : { from, minus });

const prefixedModel = ([count, data, minus]) => ({
  ...data,
  field: data.withLength(adjusted(count.field, minus)),
  put: (value, order) => [...count.put(count.convert(data.lengthOf(value) + minus), order), ...data.put(value, order)],
});

const untilModel = (element) => ({
  field: runtime.array(
    runtime.struct({ item: element.field, left: runtime.uint8 }),
    runtime.until(({ left }) => left === 0),
  ),
  values: fc
    .array(element.values, { minLength: 1, maxLength: 3 })
    .map((items) => items.map((item, index) => ({ item, left: items.length - 1 - index }))),
  put: (entries, order) => entries.flatMap(({ item, left }) => [...element.put(item, order), left]),
});

const deferredModel = (model) => ({
  ...listOf(model, { minLength: 1, maxLength: 1 }),
  field: runtime.array(() => model.field, 1),
});

// A part is one member of a record, or two where one rests on the other. Given a name, it gives their models and values.

const single = (model) => (name) => ({
  members: [[name, model]],
  entries: model.values?.map((value) => [[name, value]]) ?? fc.constant([]),
});

/** The same within a record of its own, from which it must look outward. */
const nested = (model) => ({
  field: runtime.struct({ inner: model.field }),
  put: ({ inner }, order, outer) => model.put(inner, order, outer),
  abridge: ({ inner }) => ({ inner: abridged(model, inner) }),
});

const pairOf = (firstName, first, name, second, isNested, values) => ({
  members: [
    [firstName, first],
    [name, isNested ? nested(second) : second],
  ],
  entries: values.map(([earlier, value]) => [
    [firstName, earlier],
    [name, isNested ? { inner: value } : value],
  ]),
});

const countedPair =
  ([count, data, minus, byFunction, isNested]) =>
  (name) => {
    const countName = `${name}.count`;
    const length = byFunction ? (record) => Number(record[countName]) - minus : adjusted(countName, minus);
    const values = data.values.map((value) => [count.convert(data.lengthOf(value) + minus), value]);
    const counted = { ...data, field: data.withLength(length) };
    return pairOf(countName, { ...count, isComputed: !byFunction }, name, counted, isNested, values);
  };

const taggedPair =
  ([tag, arms, hasOtherwise, byFunction, isNested]) =>
  (name) => {
    const tagName = `${name}Tag`;
    const fields = arms.map(({ field }) => field);
    const otherwise = hasOtherwise ? fields.pop() : undefined;
    const chosen = {
      field: runtime.choice(byFunction ? (record) => record[tagName] : tagName, { ...fields }, otherwise),
      put: (value, order, record) => arms[Number(record[tagName])].put(value, order),
    };
    const values = fc.oneof(...arms.map((arm, index) => arm.values.map((value) => [tag.convert(index), value])));
    return pairOf(tagName, tag, name, chosen, isNested, values);
  };

function recordModel([namedParts, options], runsToEnd = false) {
  const parts = namedParts.map((part, index) => part(`f${index}`));
  const members = parts.flatMap((part) => part.members);
  const alignmentOf = (field) => (options.align === "natural" ? field.alignment : 1);
  const boundaryOf = ({ field, boundary }) => boundary ?? alignmentOf(field);
  return {
    field: runtime.struct(Object.fromEntries(members.map(([name, { field }]) => [name, field])), options),
    values: fc.tuple(...parts.map(({ entries }) => entries)).map((lists) => Object.fromEntries(lists.flat())),
    put(record, order) {
      const bytes = [];
      const pad = (boundary) => bytes.push(...Array((boundary - (bytes.length % boundary)) % boundary).fill(0));
      for (const [name, model] of members) {
        pad(boundaryOf(model));
        bytes.push(...model.put(record[name], options.order ?? order, record));
      }
      if (!runsToEnd) pad(Math.max(...members.map(([, { field }]) => alignmentOf(field))));
      return bytes;
    },
    abridge(record) {
      const kept = members.filter(([name, { isComputed }]) => name in record && !isComputed);
      return Object.fromEntries(kept.map(([name, model]) => [name, abridged(model, record[name])]));
    },
  };
}

const options = fc.record(
  { align: fc.constantFrom("packed", "natural"), order: fc.constantFrom(...ORDERS) },
  { requiredKeys: [] },
);

const arrayModel = ([element, length]) => ({
  ...listOf(element, { minLength: length, maxLength: length }),
  field: runtime.array(element.field, length),
});

const flags = (count) => Array(count).fill(fc.boolean());

const { model, parts } = fc.letrec((tie) => ({
  model: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: leaf },
    fc.tuple(tie("model"), fc.integer({ min: 1, max: 2 })).map(arrayModel),
    fc.tuple(counter, openEnded(tie("model")), minus).map(prefixedModel),
    tie("model").map(untilModel),
    tie("model").map(deferredModel),
    fc.tuple(tie("parts"), options).map((choice) => recordModel(choice)),
  ),
  parts: fc
    .array(
      fc.oneof(
        { weight: 5, arbitrary: tie("model").map(single) },
        filler.map(single),
        { weight: 2, arbitrary: fc.tuple(counter, openEnded(tie("model")), minus, ...flags(2)).map(countedPair) },
        fc.tuple(counter, fc.array(tie("model"), { minLength: 2, maxLength: 3 }), ...flags(3)).map(taggedPair),
      ),
      { minLength: 1, maxLength: 4 },
    )
    .filter((list) => list.some((part) => part("f").members[0][1].boundary === undefined)),
}));

const rest = openEnded(model).map((data) => single({ ...data, field: data.withLength(runtime.toEnd) }));

/** A record with one of its values, and that value's bytes in `order`. Its own option `order` is never set. */
export const recordCases = fc
  .tuple(parts, fc.option(rest, { freq: 2 }), options, fc.constantFrom(...ORDERS))
  .chain(([leading, last, { align }, order]) => {
    const { field, values, put, abridge } = recordModel(
      [last ? [...leading, last] : leading, { align }],
      last !== null,
    );
    const runsToEnd = last !== null;
    return values.map((value) => ({
      field,
      order,
      value,
      abridged: abridge(value),
      runsToEnd,
      bytes: Uint8Array.from(put(value, order)),
    }));
  });
