import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { checkedOffset, checkWithin } from "../source.js";
import { type Codec, codecOf, locateChecks, readerOf } from "./codec.js";
import { countEmptyElement, endlessElements, spendAllowance } from "./empty-elements.js";
import { checkField, isFiller, isFixed } from "./field.js";
import type { ArrayForm } from "./form.js";
import { fixedComposite, variableSized } from "./from-codec.js";
import { checkExtent, type Extent, extentOf, type Length, type LengthFunction, needsOf, type ToEnd } from "./length.js";
import { liveArray } from "./live-array.js";
import { inField, joinPath } from "./path.js";
import { viewMethod } from "./place.js";
import type {
  AnyField,
  Composite,
  DependentField,
  Field,
  FieldType,
  InOrder,
  InputOf,
  LengthNamesOf,
  OrderedLike,
  ValueOf,
  VariableField,
} from "./types.js";
import { lendOrder, unordered, unorderedPath } from "./unordered.js";

type OrderedArray<Element extends FieldType, Count> = [
  Extract<Count, string | LengthFunction> | Extract<Element, { sizedBy: unknown }>,
] extends [never]
  ? [Extract<Count, ToEnd> | Extract<Element, { variableSize: true }>] extends [never]
    ? Composite<ValueOf<Element>[], ArrayLike<InputOf<Element>>>
    : VariableField<ValueOf<Element>[], ArrayLike<InputOf<Element>>>
  : DependentField<ValueOf<Element>[], ArrayLike<InputOf<Element>>, Extract<Count, string> | LengthNamesOf<Element>>;

function elementsEncoder({ element, extent }: ArrayForm): Codec["encode"] {
  const { encode } = codecOf(element);
  return (draft, values, siblings) => {
    if (!isArrayLike(values)) throw new TypeError(`Expected an array, not ${describe(values)}`);
    const { length } = values;
    checkExtent(extent, length, "elements", siblings, draft.length);
    for (let index = 0; index < length; index++) {
      const value = values[index];
      const start = draft.length;
      const checks = draft.lateChecks.length;
      try {
        encode(draft, value, siblings);
        if (extent.kind === "toEnd" && draft.length === start) throw endlessElements(start);
      } catch (error) {
        throw inField(error, `[${index}]`);
      }
      if (draft.lateChecks.length > checks) locateChecks(draft, checks, `[${index}]`);
    }
  };
}

function elementsDecoder({ element, extent }: ArrayForm): Codec["decode"] {
  const { decode, minSize, emptyElements } = codecOf(element);
  const isToEnd = extent.kind === "toEnd";
  return (reading, siblings) => {
    let count = extent.kind === "fixed" ? extent.count : 0;
    if (extent.kind === "counted") count = extent.countIn(siblings, reading.offset);
    checkWithin(reading.end, reading.offset, count * minSize);
    const values: unknown[] = [];
    try {
      while (isToEnd ? reading.offset < reading.end : values.length < count) {
        const start = reading.offset;
        if (emptyElements) spendAllowance(reading, emptyElements);
        const value = decode(reading, siblings);
        if (reading.offset === start) countEmptyElement(reading, extent, count - values.length - 1);
        values.push(value);
      }
    } catch (error) {
      throw inField(error, `[${values.length}]`);
    }
    return values;
  };
}

function variableArray(form: ArrayForm): VariableField {
  const { element, extent } = form;
  const inner = codecOf(element);
  if (inner.runsToEnd) throw new TypeError("The element of an array cannot run to the end");
  const { runsToEnd, sizedBy } = needsOf(extent);
  const codec: Codec = {
    minSize: extent.kind === "fixed" ? extent.count * inner.minSize : 0,
    runsToEnd,
    sizedBy: inner.sizedBy ? [...(sizedBy ?? []), ...inner.sizedBy] : sizedBy,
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
        const start = checkedOffset(source, offset, size);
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

function orderedArray(element: FieldType, extent: Extent): FieldType {
  const form: ArrayForm = { kind: "array", element, extent };
  return extent.kind === "fixed" && isFixed(element) ? fixedArray(element, extent.count, form) : variableArray(form);
}

export function array<Element extends AnyField>(
  elementType: Element,
  length: number,
): Composite<ValueOf<Element>[], ArrayLike<InputOf<Element>>>;
/** `length` counts elements. */
export function array<Element extends FieldType, Count extends Length>(
  elementType: Element,
  length: Count,
): OrderedLike<Element, OrderedArray<InOrder<Element>, Count>>;
export function array(elementType: FieldType, length: Length): FieldType {
  const element = checkField(elementType, "The element of an array");
  if (isFiller(element)) throw new TypeError("The element of an array cannot be padding or a magic constant");
  const extent = extentOf(length, "The length of an array");
  const path = unorderedPath(element);
  if (path === undefined) return orderedArray(element, extent);
  return unordered((order) => orderedArray(lendOrder(element, order), extent), joinPath("[0]", path));
}
