// What each built-in does with tags. One that is not listed gives a value that is derived from its argument.

import { types } from "node:util";
import { accessNamed, orderOf } from "./accessors";
import { mapped } from "./callbacks";
import * as copies from "./copies";
import { type Call, type Model, relativeIndex } from "./copies";
import { elementOf, giveName, place } from "./elements";
import { readExtent, readSlice } from "./memory";
import { derived, isNumeric, keeping, moved } from "./numbers";
import { extentOf } from "./origins";
import { findShadow, isArray, isSequence, knownShadow, piecesOf, shadowOf, sizeOf } from "./shadows";
import { spend, type Tag, tagFor } from "./tags";
import { concatenateAll, decode, fromCode, fromHex, substring, textTag } from "./texts";

const SLICE_ENCODINGS = {
  utf8Slice: "utf8",
  latin1Slice: "latin1",
  asciiSlice: "ascii",
  hexSlice: "hex",
  ucs2Slice: "utf16le",
};

function argumentTag({ args, tags }: Call, position: number): Tag | undefined {
  return spend(tagFor(args[position], tags[position]));
}

const cut: Model = (call) => {
  const { slot, receiver, receiverTag, args, result } = call;
  if (typeof receiver !== "string") return copies.slice(call);
  const tag = textTag(receiver, receiverTag);
  if (!tag || typeof result !== "string") return undefined;
  return substring(slot, tag, relativeIndex(args[0], receiver.length), result);
};

/** `substring` takes a negative index as 0, and its two in either order. */
const between: Model = (call) => {
  const [a = 0, b = Infinity] = call.args.map((index) => (typeof index === "number" ? Math.max(index, 0) : undefined));
  return typeof call.receiver === "string" ? cut({ ...call, args: [Math.min(a, b)] }) : undefined;
};

function decodeRange({ slot, receiver, result }: Call, encoding: string, start: unknown, end: unknown) {
  if (!types.isUint8Array(receiver) || typeof result !== "string") return undefined;
  const clamp = (index: unknown, otherwise: number) =>
    typeof index === "number" ? Math.min(Math.max(Math.trunc(index) || 0, 0), receiver.length) : otherwise;
  return decode(slot, receiver, clamp(start, 0), clamp(end, receiver.length), encoding.toLowerCase(), result);
}

const toString: Model = (call) => {
  const [encoding, start, end] = call.args;
  if (!Buffer.isBuffer(call.receiver)) return derive(call);
  return decodeRange(call, typeof encoding === "string" ? encoding : "utf8", start, end);
};

const decoderCall: Model = ({ slot, receiver, args: [bytes], result }) => {
  if (!(receiver instanceof TextDecoder) || !isSequence(bytes) || typeof result !== "string") return undefined;
  return decode(slot, bytes, 0, sizeOf(bytes), receiver.encoding, result);
};

const fromCodes: Model = (call) => {
  const { slot, args, spreads, result } = call;
  if (typeof result !== "string") return undefined;
  const [list] = args;
  if (spreads && (args.length > 1 || !isSequence(list))) return undefined;
  if (spreads && isSequence(list)) {
    const whole = decode(slot, list, 0, sizeOf(list), "latin1", result);
    if (whole || !isArray(list)) return whole;
  }
  const codes = spreads ? (list as unknown[]) : args;
  const characters = codes.map((code) => (typeof code === "number" ? String.fromCharCode(code) : undefined));
  const tagAt = (index: number) => {
    const code = spreads ? elementOf(slot, list, index, codes[index]) : argumentTag(call, index);
    return code && fromCode(slot, code, codes.length === 1 ? result : (characters[index] ?? ""));
  };
  return codes.length === 1 ? tagAt(0) : concatenateAll(slot, characters, tagAt, result);
};

const join: Model = ({ slot, receiver, args, result }) => {
  if (!isSequence(receiver) || typeof result !== "string") return undefined;
  const shadow = knownShadow(receiver);
  if (!isArray(receiver) || !shadow?.tags) return readSlice(slot, receiver);
  const { tags, base } = shadow;
  if (args[0] === "") return concatenateAll(slot, receiver, (index) => tags.get(base + index), result);
  return undefined;
};

/** A comparison reads all of both sides. */
const comparison: Model = ({ slot, receiver, args }) => {
  const [other, otherStart, otherEnd, start, end] = args;
  const ranges = [[receiver, start, end], [other, otherStart, otherEnd], [otherStart]] as const;
  for (const [bytes, from, to] of ranges) {
    if (!types.isUint8Array(bytes)) continue;
    const [low, high] = [relativeIndex(from, bytes.length), relativeIndex(to, bytes.length, bytes.length)];
    const extent = extentOf(piecesOf(bytes, low, high), high - low);
    if (extent) readExtent(slot, extent, undefined);
  }
  return undefined;
};

const startsWith: Model = ({ slot, receiver, receiverTag, args: [prefix, position] }) => {
  const tag = typeof receiver === "string" ? textTag(receiver, receiverTag) : undefined;
  if (!tag || typeof prefix !== "string") return undefined;
  const start = relativeIndex(position, (receiver as string).length);
  substring(slot, tag, start, (receiver as string).slice(start, start + prefix.length));
  return undefined;
};

/** The terminator that a search has found is read, besides the text before it. */
const search: Model = ({ slot, receiver, args: [wanted, start = 0], result }) => {
  const isAfterText = typeof wanted === "number" && typeof result === "number" && result > Number(start);
  if (isAfterText && types.isUint8Array(receiver)) elementOf(slot, receiver, result, wanted);
  return undefined;
};

/** What comes before a terminator is still the field. */
const split: Model = ({ receiverTag, result }) => {
  const first = receiverTag && isArray(result) ? derived(receiverTag, result[0]) : undefined;
  if (first) shadowOf(result as object).ownTags.set(0, first);
  return undefined;
};

const iteration: Model = ({ slot, receiver }) => {
  if (isSequence(receiver) && findShadow(receiver)?.list === undefined) readSlice(slot, receiver, true);
  return undefined;
};

const set: Model = (call) => {
  const { slot, receiver, args } = call;
  const tag = types.isMap(receiver) ? argumentTag(call, 1) : undefined;
  if (tag && typeof args[0] === "string") giveName(slot, "property", args[0], tag);
  return copies.set(call);
};

const conversion: Model = (call) => {
  const tag = argumentTag(call, call.args.length - 1);
  if (!tag) return undefined;
  return isNumeric(tag.value) && isNumeric(call.result)
    ? moved(tag, call.result, tag.lanes)
    : derived(tag, call.result);
};

const rounding: Model = (call) => {
  const tag = argumentTag(call, 0);
  return tag?.lanes ? keeping(tag, call.result, tag.lanes, -1n) : tag && derived(tag, call.result);
};

const parseInteger: Model = (call) => {
  const tag = argumentTag(call, 0);
  return tag && (call.args[1] === 16 ? fromHex(call.slot, tag, call.result) : derived(tag, call.result));
};

/** For a method of a number or a string, and for a function of `Math`. */
const derive: Model = (call) => {
  const { receiver, receiverTag, result } = call;
  const isOfPrimitive = typeof receiver === "string" || isNumeric(receiver);
  const keepsKind = typeof receiver !== "string" || typeof result === "string";
  const tag = isOfPrimitive
    ? spend(receiverTag)
    : receiver === Math
      ? (argumentTag(call, 0) ?? argumentTag(call, 1))
      : undefined;
  if (!tag || !keepsKind) return undefined;
  return result === tag.value ? tag : derived(tag, result);
};

/** A number that is written to scratch memory, to be read as a float, keeps the places of its bytes. */
function write(call: Call, method: string): undefined {
  const { receiver, args } = call;
  const isView = method.startsWith("set");
  const [tag, offset = 0] = [argumentTag(call, isView ? 1 : 0), args[isView ? 0 : 1]];
  const access = accessNamed(method);
  if (!tag || !access || access.kind === "float" || !ArrayBuffer.isView(receiver) || typeof offset !== "number") return;
  const shadow = shadowOf(receiver);
  place(shadow, shadow.base + offset, access.size || Number(args[2]), orderOf(access, args[2]), tag);
}

const MODELS = new Map<string, Model>(
  Object.entries({
    ...{ slice: cut, subarray: cut, substr: cut, substring: between, splice: copies.splice },
    ...{ shift: copies.shift, pop: copies.pop, push: copies.push, unshift: copies.unshift },
    ...{ concat: copies.concat, of: copies.of, set, copy: copies.copy, toJSON: copies.toJSON },
    ...{ reverse: copies.reversal(), toReversed: copies.reversal() },
    ...{ swap16: copies.reversal(2), swap32: copies.reversal(4), swap64: copies.reversal(8) },
    ...{ toString, decode: decoderCall, fromCharCode: fromCodes, fromCodePoint: fromCodes, join, split, startsWith },
    indexOf: search,
    ...{ equals: comparison, compare: comparison, values: iteration, entries: iteration, map: mapped },
    ...{ Number: conversion, BigInt: conversion, asIntN: conversion, asUintN: conversion, String: conversion },
    ...{ parseFloat: conversion, Boolean: conversion, escape: conversion, decodeURIComponent: conversion },
    ...{ floor: rounding, trunc: rounding, parseInt: parseInteger },
    from: (call) => (typeof call.args[1] === "function" ? mapped(call) : copies.from(call)),
    toHex: (call) => decodeRange(call, "hex", undefined, undefined),
    ...Object.fromEntries(
      Object.entries(SLICE_ENCODINGS).map(([name, encoding]): [string, Model] => [
        name,
        (call) => decodeRange(call, encoding, call.args[0], call.args[1]),
      ]),
    ),
  } satisfies Record<string, Model>),
);

/** The names of the built-ins that a program may hold under another name, or call on another object. */
const NAMES = new Map<unknown, string>(
  [
    globalThis,
    String,
    Math,
    Number,
    Array,
    Array.prototype,
    String.prototype,
    Uint8Array.prototype,
    Buffer.prototype as object,
  ]
    .flatMap((holder) => [...MODELS.keys()].map((name): [unknown, string] => [Reflect.get(holder, name), name]))
    .filter(([method]) => typeof method === "function"),
);

/** For a call of a plain function, `receiver` is that function. */
export function builtIn(call: Call): Tag | undefined {
  const { name, isMethod } = call.slot.site;
  const method = isMethod ? name : NAMES.get(call.receiver);
  if (method === undefined) return undefined;
  if (method === "call" || method === "apply") return borrowed(call, method === "apply");
  const model = MODELS.get(method);
  if (model) return model(call);
  if (!ArrayBuffer.isView(call.receiver)) return derive(call);
  if (/^(?:set|write)/.test(method)) write(call, method);
  return undefined;
}

function borrowed(call: Call, isApplied: boolean): Tag | undefined {
  const model = MODELS.get(NAMES.get(call.receiver) ?? "");
  const [receiver, ...args] = call.args;
  if (!model || call.spreads) return undefined;
  const [receiverTag, ...tags] = call.tags;
  const spreads = isApplied ? [0] : undefined;
  return model({ ...call, receiver, receiverTag: tagFor(receiver, receiverTag), args, tags, spreads });
}
