import { type Analysis, query } from "../file";
import { accessOf } from "../graph/accessors";
import { bodyOfFunction } from "../graph/bodies";
import { originalOf } from "../graph/copy";
import { suppliesOf } from "../graph/definitions";
import { keyOf, memoryKeyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { itemsPutIn } from "../graph/lists";
import { numberOf, ownConstantOf, plain } from "../graph/plain";
import { askCallee, resultOf } from "../graph/summaries";
import type { Access, Call, Point, Value } from "../graph/values";
import { bitLength, type Integer } from "../integers/integer";
import { BYTE_READER, TYPED_READER } from "../knowledge/hints/readers";
import { spellsSigned, spellsUnsigned } from "../knowledge/hints/signs";
import { PARSES_TEXT } from "../knowledge/number-consumers";
import type { FunctionNode, Node } from "../syntax/ast";
import { hexAccessOf } from "./hex-reads";
import { isKeptData } from "./lanes";
import { fieldReadBy, packingOf } from "./packing";
import { bytesAfter } from "./places";
import { rangeAt } from "./range";

/** What is known of a number from where it is read. */
export interface Reading {
  /** In bits, where known. */
  readonly width?: number | undefined;
  readonly isSigned: boolean;
  /** "read" is known to come from binary data. "element" comes from a list or a call of unknown type. */
  readonly origin: "read" | "element" | "value";
  /** Set where its type rests on a name. */
  readonly isGuessed?: boolean | undefined;
  readonly access?: Access | undefined;
}

/** A value that is taken as given where bits are traced. */
export interface Source extends Reading {
  readonly value: Value;
  /** Equal for sources that hold the same value. */
  readonly key: number;
  /** The read, or for any other value the name under which it is used. */
  readonly node: Node;
  /** What guards and arithmetic leave of it, where that is less than its type allows. */
  readonly range?: Integer | undefined;
}

const UNKNOWN_ELEMENT: Reading = { isSigned: false, origin: "element" };
const UNKNOWN_VALUE: Reading = { isSigned: false, origin: "value" };

/** Describes a value as it stands at a point. */
export function sourceAt(value: Value, at: Point, node = value.node): Source {
  const { width: typed, isSigned, origin, isGuessed, access } = readingOf(value);
  // Written out, since spreading objects of many shapes is slow.
  const source: Source = {
    width: typed,
    isSigned,
    origin,
    isGuessed,
    access,
    value,
    key: keyOf(value),
    node,
    range: undefined,
  };
  const range = rangeAt(value, at);
  const isUnsigned = range.min >= 0 || (origin === "element" && range.min === -Infinity);
  const width = Math.max(1, bitLength(range.max));
  if (!isUnsigned || width === Infinity) return source;
  const fillsType = typed !== undefined && !isSigned && range.max >= 2 ** typed - 1;
  if (fillsType) return range.min > 0 ? { ...source, range } : source;
  return origin === "element" && width > 8 ? source : { ...source, width, range, isSigned: false };
}

/** How many bytes apart two sources are read, where both come from the same data. */
export function bytesApart({ access: a }: Reading, { access: b }: Reading): number | undefined {
  const gap = a && b && bytesAfter(a, b);
  return gap === undefined ? undefined : Math.abs(gap);
}

/** Whether some values are what one reader gives in turn: calls of one function, or of one method of one object. */
export function areFromOneReader(values: readonly Value[]): boolean {
  const readerOf = (value: Value): string | undefined => {
    const owner = value.kind === "call" ? (value.receiver ?? value.callee) : undefined;
    return owner && value.kind === "call" ? `${memoryKeyOf(owner)} ${value.name}` : undefined;
  };
  const readers = new Set(values.map(readerOf));
  return readers.size === 1 && !readers.has(undefined);
}

export const readingOf: (value: Value) => Reading = fact<Value, Reading>(UNKNOWN_VALUE, (given) => {
  const value = plain(given);
  switch (value.kind) {
    case "load":
      return readingOfItems(value.access) ?? readingOfAccess(value.access);
    case "call":
      return readingOfCall(value);
    case "choice":
      return agreed([value.yes, value.no]);
    case "carried":
      return agreed([value.start, value.next]);
    case "final":
      return packingOf(value).lanes.length > 1 ? readingOfPacking(value) : agreed([value.value]);
    case "input": {
      const given = value.object ? undefined : suppliesOf(value);
      const reading = agreed(given?.supplies.map((supply) => supply.value) ?? []);
      return given?.isOpen && !reading.isSigned ? UNKNOWN_VALUE : reading;
    }
    case "operation":
      if (value.operator === "||" || value.operator === "??")
        return numberOf(value.right) === 0 ? readingOf(value.left) : UNKNOWN_VALUE;
      return readingOfPacking(value);
    default:
      return value.kind === "unary" ? readingOfPacking(value) : UNKNOWN_VALUE;
  }
});

/** A plain list that the file fills holds what was read into it. */
function readingOfItems(access: Access): Reading | undefined {
  const reading = access.scalar ? undefined : agreed(itemsPutIn(access.memory));
  return reading?.origin === "read" ? { ...reading, access } : undefined;
}

function readingOfAccess(access: Access): Reading {
  const { scalar, api, basis } = access;
  if (!scalar) return { ...UNKNOWN_ELEMENT, access };
  if (scalar.kind === "float") return { ...UNKNOWN_VALUE, access };
  const isGuessed = basis === "hint" && (api === "element" || api === "item");
  return { width: scalar.size * 8, isSigned: scalar.kind === "int", origin: "read", access, isGuessed };
}

function readingOfPacking(value: Value): Reading {
  const packing = packingOf(value);
  const top = packing.lanes.at(-1);
  if (!top || !packing.isTiled || !packing.lanes.every(isKeptData)) return UNKNOWN_VALUE;
  return { width: packing.width, isSigned: top.signTo === Infinity, origin: "read", access: fieldReadBy(packing) };
}

/** A call inside a callee reads no data here if it reads none there, unless this caller settles an argument, such as a width. */
function isAsUnknownAsOriginal(call: Call): boolean {
  const original = originalOf(call);
  if (original === call || original.kind !== "call" || accessOf(call)) return false;
  const countConstants = ({ args }: Call): number => args.filter((argument) => ownConstantOf(argument)).length;
  return countConstants(call) === countConstants(original) && readingOf(original).origin === "value";
}

function readingOfCall(call: Call): Reading {
  if (call.name === "charCodeAt") return UNKNOWN_ELEMENT;
  if (PARSES_TEXT.has(call.global ?? "")) {
    const digits = hexAccessOf(call);
    return digits ? readingOfAccess(digits) : UNKNOWN_ELEMENT;
  }
  if (isAsUnknownAsOriginal(call)) return UNKNOWN_VALUE;
  const result = resultOf(call);
  const reading = result ? readingOf(result) : askCallee(call, readingReturnedBy);
  if (!reading) return readingByName(call.name);
  // A word that its top bit turns negative is signed if its name says so, and is otherwise a hazard of its own.
  const isSignedByName =
    result &&
    reading.width === 32 &&
    spellsSigned(call.name) &&
    !spellsUnsigned(call.name) &&
    packingOf(result).wrapsAt;
  return isSignedByName ? { ...reading, isSigned: true } : reading;
}

const readingReturnedBy = query(UNKNOWN_VALUE, (file: Analysis, fn: FunctionNode): Reading =>
  agreed(bodyOfFunction(file, fn).returns.map(({ value }) => value)),
);

/** A reader that cannot be followed, such as `stream.readUint16()`, is taken at its word. */
function readingByName(name: string): Reading {
  const { unsigned, bits } = TYPED_READER.exec(name)?.groups ?? {};
  if (bits !== undefined) return { width: Number(bits), isSigned: unsigned === undefined, origin: "read" };
  return BYTE_READER.test(name) ? UNKNOWN_ELEMENT : UNKNOWN_VALUE;
}

/** What all the values have in common. A constant among them is what a reader gives at the end of its input. */
function agreed(values: readonly Value[]): Reading {
  const readings = values.filter((value) => !ownConstantOf(value)).map(readingOf);
  const [first] = readings;
  const isShared = ({ width, isSigned, origin }: Reading): boolean =>
    width === first?.width && isSigned === first?.isSigned && origin === first.origin;
  if (!first || first.origin === "value" || !readings.every(isShared)) return UNKNOWN_VALUE;
  const { width, isSigned, origin } = first;
  return { width, isSigned, origin, isGuessed: readings.some(({ isGuessed }) => isGuessed) };
}
