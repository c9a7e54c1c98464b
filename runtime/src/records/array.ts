import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { fromUserCode, inField, offsetToRead } from "../errors.js";
import { type Codec, codecOf, type Reading, readerOf, requireBytes } from "./codec.js";
import { checkPart } from "./deferred.js";
import { type Draft, locateChecks } from "./draft.js";
import { countEmptyElement, endlessElements, spendAllowance } from "./empty-elements.js";
import { isFiller, isFixed } from "./field.js";
import type { ArrayForm } from "./form.js";
import { fixedComposite, variableSized } from "./from-codec.js";
import {
  composedWithLength,
  countReader,
  countWriter,
  extentOf,
  type Length,
  needsOf,
  prefixSize,
  type Until,
  type UntilExtent,
} from "./length.js";
import { liveArray } from "./live-array.js";
import { viewMethod } from "./place.js";
import { checkWhenKnown, type Needs, needsOfAll, type Siblings, unsettledLengths } from "./scope.js";
import type { AnyField, Composite, Field, FieldType, InputOf, OrderedLike, ValueOf } from "./types.js";
import type { FieldOf, FieldOrFunction, Measured, NeedsOf } from "./varying-types.js";

type ElementsOf<Element> = ValueOf<FieldOf<Element>>[];
type ElementsFor<Element> = ArrayLike<InputOf<FieldOf<Element>>>;

type ArrayOf<Element, Count> = [
  Exclude<Count, number> | Exclude<Element, FieldType> | Extract<NeedsOf<Element>, { variableSize: true }>,
] extends [never]
  ? OrderedLike<Element, Composite<ElementsOf<Element>, ElementsFor<Element>>>
  : Measured<ElementsOf<Element>, ElementsFor<Element>, Count, Element>;

/** A read must stop where the write did. */
function checkEnding(draft: Draft, { test }: UntilExtent, value: unknown, isLast: boolean, siblings: Siblings): void {
  checkWhenKnown(draft, siblings, (known) => {
    if (Boolean(test(value, known)) === isLast) return;
    throw new RangeError(
      `This ${isLast ? "is the last element, but fails" : "is not the last element, but passes"} the test of until`,
    );
  });
}

function noteNoElements(draft: Draft, { extent }: ArrayForm, { sizedBy = [] }: Needs, siblings: Siblings): void {
  if (extent.kind === "until") throw new RangeError("Expected at least the element that passes the test of until");
  for (const omitted of unsettledLengths(draft, siblings)) if (sizedBy.includes(omitted.name)) omitted.mayBeZero = true;
}

function elementsEncoder(form: ArrayForm): Codec["encode"] {
  const { element, extent } = form;
  const inner = codecOf(element);
  const writeCount = extent.kind === "until" ? undefined : countWriter(extent, "elements");
  return (draft, values, siblings) => {
    if (!isArrayLike(values)) throw new TypeError(`Expected an array, not ${describe(values)}`);
    const { length } = values;
    writeCount?.(draft, length, siblings);
    if (length === 0) noteNoElements(draft, form, inner, siblings);
    let completedValues: unknown[] | undefined;
    for (let index = 0; index < length; index++) {
      const value = values[index];
      const start = draft.length;
      const checks = draft.lateChecks.length;
      try {
        const completed = inner.encode(draft, value, siblings);
        if (completed !== undefined) (completedValues ??= Array.from(values))[index] = completed;
        if (extent.kind === "toEnd" && draft.length === start) throw new RangeError(endlessElements(start));
        if (extent.kind === "until") checkEnding(draft, extent, completed ?? value, index === length - 1, siblings);
      } catch (error) {
        throw inField(error, `[${index}]`);
      }
      if (draft.lateChecks.length > checks) locateChecks(draft, checks, `[${index}]`);
    }
    return completedValues;
  };
}

/** Whether the element that was read from `start` on is the last. */
export function endsArray(
  { test }: UntilExtent,
  value: unknown,
  siblings: Siblings,
  { bytes }: Reading,
  start: number,
): boolean {
  try {
    return Boolean(test(value, siblings));
  } catch (error) {
    throw fromUserCode(error, bytes, start);
  }
}

function elementsDecoder({ element, extent }: ArrayForm): Codec["decode"] {
  const { decode, minSize, emptyElements } = codecOf(element);
  const isToEnd = extent.kind === "toEnd";
  const readCount = isToEnd || extent.kind === "until" ? undefined : countReader(extent);
  return (reading, siblings) => {
    let count = readCount ? readCount(reading, siblings) : Infinity;
    if (readCount) requireBytes(reading, count * minSize);
    const values: unknown[] = [];
    try {
      while (isToEnd ? reading.offset < reading.end : values.length < count) {
        const start = reading.offset;
        if (emptyElements) spendAllowance(reading, emptyElements);
        const value = decode(reading, siblings);
        if (reading.offset === start) countEmptyElement(reading, extent, count - values.length - 1);
        if (extent.kind === "until" && endsArray(extent, value, siblings, reading, start)) count = 0;
        values.push(value);
      }
    } catch (error) {
      throw inField(error, `[${values.length}]`);
    }
    return values;
  };
}

function variableArray(form: ArrayForm): FieldType {
  const { element, extent } = form;
  const inner = codecOf(element);
  if (inner.runsToEnd) throw new TypeError("The element of an array cannot run to the end");
  const codec: Codec = {
    minSize: extent.kind === "fixed" ? extent.count * inner.minSize : prefixSize(extent),
    runsToEnd: extent.kind === "toEnd",
    ...needsOfAll([needsOf(extent), inner]),
    decode: elementsDecoder(form),
    encode: elementsEncoder(form),
  };
  return variableSized(element.alignment, codec, form);
}

function fixedArray(element: Field, length: number, form: ArrayForm): Composite {
  const stride = element.size;
  const size = stride * length;
  const readElement = readerOf(element);
  const emptyElements = length * (Number(stride === 0) + (codecOf(element).emptyElements ?? 0));
  const whole: Composite = fixedComposite(
    {
      size,
      alignment: element.alignment,
      read(source, offset) {
        const start = offsetToRead(source, offset, size);
        const values: unknown[] = [];
        try {
          while (values.length < length) values.push(readElement(source, start + values.length * stride));
        } catch (error) {
          throw inField(error, `[${values.length}]`);
        }
        return values;
      },
      view: viewMethod(size, (place) => liveArray({ ...place, whole, element, length })),
    },
    { encode: elementsEncoder(form), emptyElements },
    form,
  );
  return whole;
}

function orderedArray(element: FieldType, extent: ArrayForm["extent"]): FieldType {
  const form: ArrayForm = { kind: "array", element, extent };
  return extent.kind === "fixed" && isFixed(element) ? fixedArray(element, extent.count, form) : variableArray(form);
}

// This one is first, so that the parameter of the test gets the element's type.
export function array<Element extends FieldOrFunction>(
  elementType: Element,
  length: Until<ValueOf<FieldOf<Element>>>,
): ArrayOf<Element, Until>;
export function array<Element extends AnyField>(
  elementType: Element,
  length: number,
): Composite<ValueOf<Element>[], ArrayLike<InputOf<Element>>>;
/** `length` counts elements. */
export function array<Element extends FieldOrFunction, const Count extends Length>(
  elementType: Element,
  length: Count,
): ArrayOf<Element, Count>;
export function array(elementType: FieldOrFunction, length: Length | Until): FieldType {
  const element = checkPart(elementType, "The element of an array");
  if (isFiller(element)) throw new TypeError("The element of an array cannot be padding or a magic constant");
  const test = (length as Partial<Until<unknown>> | undefined)?.until;
  const declared: ArrayForm["extent"] = test ? { kind: "until", test } : extentOf(length, "The length of an array");
  return composedWithLength(declared, [["[0]", element]], (extent, lend) => orderedArray(lend(element), extent));
}
