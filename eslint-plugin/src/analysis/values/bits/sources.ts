import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { scalarAccessOf } from "../memory/accesses";
import { argumentFor, type Place, placeAtCall, placeOfAccess, placeOfElement } from "../memory/places";
import type { Scalar } from "../../knowledge/elements";
import { storageOf } from "../kinds/storage";
import { contains, type FunctionNode, isElement, type Loop, methodOf, type Node, unwrap } from "../../syntax/ast";
import { givenName, saysSigned } from "../../syntax/names";
import { returnedBy } from "../../syntax/node-index";
import { operationOn } from "../../syntax/operations";
import { numberOf } from "../numbers/constants";
import { argumentsFor, functionOf } from "../../program/functions";
import { bitLength } from "../numbers/intervals";
import { linearKey, valueKey } from "../numbers/linear";
import { onPass } from "../numbers/loops";
import { rangeOf } from "../numbers/range";
import { reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";
import { isKeptData } from "./lanes";
import { fieldReadBy, packingOfTerm } from "./packing";
import { termOf } from "./term-of";
import type { Source } from "./terms";

export interface Pass {
  loop: Loop;
  index: number;
}

/** What is known of a source from where it is read. */
type Reading = Pick<Source, "width" | "isSigned" | "origin" | "place">;

const UNKNOWN_ELEMENT: Reading = { isSigned: false, origin: "element" };
const UNKNOWN_VALUE: Reading = { isSigned: false, origin: "value" };

/** Describes a value that the bit model takes as given. `pass` is set inside a loop that is being written out. */
export function sourceOf(file: Analysis, node: Node, pass?: Pass): Source {
  const reading = readingOf(file, node);
  let { place } = reading;
  if (place && pass) place = { ...place, offset: onPass(file, place.offset, pass.loop, pass.index) };
  const isSameEachPass =
    !pass ||
    (place ? linearKey(place.offset) !== linearKey(reading.place?.offset ?? place.offset) : !contains(pass.loop, node));
  const value = place ? `${place.targetKey}[${linearKey(place.offset)}:${String(place.size)}]` : valueKey(file, node);
  const key = isSameEachPass ? value : `${value}/${String(pass.index)}`;
  return narrowedSource(file, { ...reading, place, key, node, pass: pass?.index }, node);
}

/** Takes in what guards, masks and arithmetic say about a source where it is read. */
export function narrowedSource(file: Analysis, source: Source, read: Node): Source {
  const { min, max } = rangeOf(file, read);
  const isUnsigned = min >= 0 || (source.origin === "element" && min === -Infinity);
  const width = Math.max(1, bitLength(max));
  if (!isUnsigned || width === Infinity || isCharacter(source.node)) return source;
  if (source.width !== undefined && !source.isSigned && max >= 2 ** source.width - 1) return source;
  return source.origin === "element" && width > 8 ? source : { ...source, width, max, isSigned: false };
}

function isCharacter(node: Node): boolean {
  return methodOf(node)?.name === "charCodeAt";
}

function readingOfScalar(scalar: Scalar | undefined, place?: Place): Reading {
  if (!scalar) return { ...UNKNOWN_ELEMENT, place };
  return scalar.kind === "float"
    ? UNKNOWN_VALUE
    : { width: scalar.size * 8, isSigned: scalar.kind === "int", origin: "read", place };
}

function readingOf(file: Analysis, node: Node): Reading {
  if (isElement(node)) return readingOfScalar(storageOf(file, node.object).element, placeOfElement(file, node));
  if (node.type === "CallExpression") return readingOfCall(file, node);
  if (node.type === "AwaitExpression") return { ...readingOfValue(file, node.argument), place: undefined };
  if (node.type === "ConditionalExpression") return commonReading(file, [node.consequent, node.alternate]);
  if (node.type === "LogicalExpression" && numberOf(file, node.right) === 0) return readingOfValue(file, node.left);
  if (node.type !== "Identifier") return UNKNOWN_VALUE;
  const writes = reachingWrites(file, node);
  return writes.length > 8 ? UNKNOWN_VALUE : agreed(writes.map((write) => readingWritten(file, write)));
}

const readingWritten = query(UNKNOWN_VALUE, (file, { value, element, parameter }: Write): Reading => {
  if (value) return readingOfValue(file, value);
  if (element) return readingOfScalar(storageOf(file, element.list).element);
  const passed = parameter && argumentsFor(file, parameter);
  if (!passed) return UNKNOWN_VALUE;
  const reading = commonReading(file, passed.values);
  return passed.isOpen && !reading.isSigned ? UNKNOWN_VALUE : reading;
});

function readingOfCall(file: Analysis, call: TSESTree.CallExpression): Reading {
  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return readingOfScalar(access.scalar, placeOfAccess(file, access));
  // A character at a fixed index is part of an ASCII tag. At a moving one, or under a mask, it is a byte of a binary string.
  if (isCharacter(call))
    return numberOf(file, call.arguments[0]) === undefined || operationOn(call)?.operator === "&"
      ? UNKNOWN_ELEMENT
      : { ...UNKNOWN_VALUE, width: 7 };

  const fn = functionOf(file, call.callee);
  if (!fn) return readingByName(methodOf(call)?.name ?? (call.callee.type === "Identifier" ? call.callee.name : ""));
  const reading = readingReturnedBy(file, fn);
  const place = reading.place && placeAtCall(file, reading.place, fn, call);
  const returned = only(returnedBy(file, fn));
  const element = returned && unwrap(returned);
  const list = element && isElement(element) ? argumentFor(file, fn, call, element.object) : undefined;
  const passedType = list && storageOf(file, list).element;
  return passedType ? readingOfScalar(passedType, passedType.size === 1 ? place : undefined) : { ...reading, place };
}

/** A reader from another file, such as `stream.readUint16()`, is taken at its word. */
function readingByName(name: string): Reading {
  const [, family, bits] = /^(?:read|get|next)?(u|uint|int|i)(8|16|24|32|64)(?:[lb]e)?$/i.exec(name) ?? [];
  if (family !== undefined) return { width: Number(bits), isSigned: /^i/i.test(family), origin: "read" };
  return /^(read|get|next|peek)?u?byte$/i.test(name) ? UNKNOWN_ELEMENT : UNKNOWN_VALUE;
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
  return reading.width === 32 && saysSigned(givenName(fn)) ? { ...reading, isSigned: true } : reading;
});

function readingOfValue(file: Analysis, value: Node): Reading {
  const term = termOf(file, value);
  if (term.kind === "source") return term.source;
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
    ? { width: first.width, isSigned: first.isSigned, origin: first.origin }
    : UNKNOWN_VALUE;
}
