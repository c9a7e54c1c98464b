import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { bitLength } from "../../integers/integer";
import type { Scalar } from "../../knowledge/elements";
import { BYTE_READER, TYPED_READER } from "../../knowledge/hints/readers";
import { PARSES_TEXT, TAKES_WINDOW } from "../../knowledge/number-consumers";
import { globalNameOf } from "../../program/externals";
import { argumentsFor, functionOf } from "../../program/functions";
import { importedResult } from "../../program/imports/questions";
import { originOf, reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";
import { contains, type FunctionNode, isElement, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { returnedBy } from "../../syntax/node-index";
import { argumentFor, type Place, placeAtCall, placeOfAccess, placeOfElement } from "../memory/places";
import { exponentOf, numberOf } from "../numbers/constants";
import { integerOf } from "../numbers/integer-of";
import { distance, linearKey, linearOf, valueKey } from "../numbers/linear";
import { onPass } from "../numbers/loops/counters";
import { elementOf } from "../numbers/loops/repetitions";
import { helperAccessOf } from "../summaries/accesses";
import { isKeptData } from "./lanes";
import { fieldReadBy, packingOfTerm } from "./packing";
import { declaresSigned } from "./sign-names";
import { termOf } from "./term-of";
import type { Source } from "./terms";
import type { Pass } from "./unrolling";

/** What is known of a source from where it is read. */
type Reading = Pick<Source, "width" | "isSigned" | "origin" | "place" | "isGuessed">;

const UNKNOWN_ELEMENT: Reading = { isSigned: false, origin: "element" };
const UNKNOWN_VALUE: Reading = { isSigned: false, origin: "value" };

/** Describes a value that the bit model takes as given. `pass` is set inside a loop that is being written out. */
export function sourceOf(file: Analysis, node: Node, pass?: Pass): Source {
  const reading = readingOf(file, node);
  let { place } = reading;
  if (place && pass) place = { ...place, offset: onPass(file, place.offset, pass.loop, pass.index) };
  const value = place ? keyOfPlace(place) : valueKey(file, node);
  const hasMoved = place !== undefined && reading.place !== undefined && value !== keyOfPlace(reading.place);
  const key = pass && !hasMoved && contains(pass.loop.node, node) ? `${value}/${pass.index}` : value;
  return narrowedSource(file, { ...reading, place, key, node, pass: pass?.index }, node);
}

export function keyOfPlace({ targetKey, offset, size }: Place): string {
  return `${targetKey}[${linearKey(offset)}:${size}]`;
}

/** Takes in what guards, masks and arithmetic say about a source where it is read. */
export function narrowedSource(file: Analysis, source: Source, read: Node): Source {
  const integer = integerOf(file, read);
  const { min, max } = integer;
  const isUnsigned = min >= 0 || (source.origin === "element" && min === -Infinity);
  const width = Math.max(1, bitLength(max));
  if (!isUnsigned || width === Infinity) return source;
  const fillsType = source.width !== undefined && !source.isSigned && max >= 2 ** source.width - 1;
  if (fillsType) return min > 0 ? { ...source, integer } : source;
  return source.origin === "element" && width > 8 ? source : { ...source, width, integer, isSigned: false };
}

export function isCharacter(node: Node): boolean {
  return methodOf(node)?.name === "charCodeAt";
}

function readingOfScalar(scalar: Scalar | undefined, place?: Place, isGuessed = false): Reading {
  if (!scalar) return { ...UNKNOWN_ELEMENT, place };
  return scalar.kind === "float"
    ? UNKNOWN_VALUE
    : { width: scalar.size * 8, isSigned: scalar.kind === "int", origin: "read", place, isGuessed };
}

export function readingOfItem(file: Analysis, list: Node, place?: Place): Reading {
  const { element, basis } = storageOf(file, list);
  return readingOfScalar(element, place, basis === "hint");
}

function readingOf(file: Analysis, node: Node): Reading {
  if (isElement(node)) return readingOfItem(file, node.object, placeOfElement(file, node));
  if (node.type === "CallExpression") return readingOfCall(file, node);
  if (node.type === "AwaitExpression") return { ...readingOfValue(file, node.argument), place: undefined };
  if (node.type === "ConditionalExpression") return commonReading(file, [node.consequent, node.alternate]);
  if (node.type === "LogicalExpression" && numberOf(file, node.right) === 0) return readingOfValue(file, node.left);
  if (node.type !== "Identifier") return UNKNOWN_VALUE;
  const list = elementOf(file, node)?.list;
  if (list && unwrap(list).type !== "ArrayExpression") return readingOfItem(file, list);
  const writes = reachingWrites(file, node);
  return writes.length > 8 ? UNKNOWN_VALUE : agreed(writes.map((write) => readingWritten(file, write)));
}

const readingWritten = query(UNKNOWN_VALUE, (file, { value, element, parameter }: Write): Reading => {
  if (value) return readingOfValue(file, value);
  if (element) return readingOfItem(file, element.list);
  const passed = parameter && argumentsFor(file, parameter);
  if (!passed) return UNKNOWN_VALUE;
  const reading = commonReading(file, passed.values);
  return passed.isOpen && !reading.isSigned ? UNKNOWN_VALUE : reading;
});

function readingOfCall(file: Analysis, call: TSESTree.CallExpression): Reading {
  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return readingOfScalar(access.scalar, placeOfAccess(file, access));
  if (isCharacter(call)) return UNKNOWN_ELEMENT;
  if (PARSES_TEXT.has(globalNameOf(file, call.callee) ?? "")) return readingOfDigits(file, call);
  const fn = functionOf(file, call.callee);
  const reading = fn ? readingAtCall(file, fn, call) : importedResult(file, call, readingWithoutPlace);
  if (reading?.origin === "read") return reading;
  // What a reader gives may depend on a width or a flag that this call passes.
  const helper = reading && helperAccessOf(file, call);
  if (helper?.direction === "read" && (helper.scalar.size > 1 || helper.basis === "proof"))
    return readingOfScalar(helper.scalar);
  return fn || reading?.origin === "element" ? (reading ?? UNKNOWN_VALUE) : readingByName(nameOf(call.callee) ?? "");
}

/** So many hexadecimal or binary digits have a width. */
function readingOfDigits(file: Analysis, { arguments: [text, radix] }: TSESTree.CallExpression): Reading {
  const bitsEach = exponentOf(numberOf(file, radix));
  if (!text || !bitsEach) return UNKNOWN_ELEMENT;
  const cut = methodOf(originOf(file, text));
  const [start, end] = cut?.args ?? [];
  if (!cut || !start || !end) return UNKNOWN_ELEMENT;
  const span = TAKES_WINDOW.has(cut.name) ? distance(linearOf(file, end), linearOf(file, start)) : undefined;
  const digits = cut.name === "substr" ? numberOf(file, end) : span;
  return digits && digits > 0 ? { width: digits * bitsEach, isSigned: false, origin: "read" } : UNKNOWN_ELEMENT;
}

function readingAtCall(file: Analysis, fn: FunctionNode, call: TSESTree.CallExpression): Reading {
  const reading = readingReturnedBy(file, fn);
  const place = reading.place && placeAtCall(file, reading.place, fn, call);
  const returned = only(returnedBy(file, fn));
  const element = returned && unwrap(returned);
  const list = element && isElement(element) ? argumentFor(file, fn, call, element.object) : undefined;
  const passedType = list && storageOf(file, list).element;
  return passedType ? readingOfItem(file, list, passedType.size === 1 ? place : undefined) : { ...reading, place };
}

function readingWithoutPlace(file: Analysis, fn: FunctionNode): Reading {
  const { width, isSigned, origin, isGuessed } = readingReturnedBy(file, fn);
  return { width, isSigned, origin, isGuessed };
}

/** A reader that cannot be followed, such as `stream.readUint16()`, is taken at its word. */
function readingByName(name: string): Reading {
  const { unsigned, bits } = TYPED_READER.exec(name)?.groups ?? {};
  if (bits !== undefined) return { width: Number(bits), isSigned: unsigned === undefined, origin: "read" };
  return BYTE_READER.test(name) ? UNKNOWN_ELEMENT : UNKNOWN_VALUE;
}

const readingReturnedBy = query(UNKNOWN_VALUE, (file, fn: FunctionNode): Reading => {
  const returned = returnedBy(file, fn);
  const single = only(returned);
  // Readers often return a constant at the end of their input.
  const reading = single
    ? readingOfValue(file, single)
    : commonReading(
        file,
        returned.filter((value) => numberOf(file, value) === undefined),
      );
  // A word that its top bit turns negative is signed if its name says so, and is otherwise a hazard of its own.
  const goesNegative = (value: Node): boolean => packingOfTerm(file, termOf(file, value)).wrapsAt !== undefined;
  const isSigned = reading.width === 32 && declaresSigned(givenName(fn)) && returned.some(goesNegative);
  return isSigned ? { ...reading, isSigned } : reading;
});

function readingOfValue(file: Analysis, value: Node): Reading {
  const term = termOf(file, value);
  if (term.kind === "source") {
    const { width, isSigned, origin, place, isGuessed } = term.source;
    return { width, isSigned, origin, place, isGuessed };
  }
  const packing = packingOfTerm(file, term);
  const top = packing.lanes.at(-1);
  if (!top || !packing.isTiled || !packing.lanes.every(isKeptData)) return UNKNOWN_VALUE;
  const field = fieldReadBy(packing);
  return { width: packing.width, isSigned: top.signTo === Infinity, origin: "read", place: field?.place };
}

function commonReading(file: Analysis, values: Node[]): Reading {
  return agreed(values.map((value) => readingOfValue(file, value)));
}

function agreed([first, ...rest]: Reading[]): Reading {
  const isShared = (reading: Reading): boolean =>
    reading.width === first?.width && reading.isSigned === first?.isSigned && reading.origin === first.origin;
  return first && first.origin !== "value" && rest.every(isShared)
    ? {
        width: first.width,
        isSigned: first.isSigned,
        origin: first.origin,
        isGuessed: [first, ...rest].some(({ isGuessed }) => isGuessed),
      }
    : UNKNOWN_VALUE;
}
