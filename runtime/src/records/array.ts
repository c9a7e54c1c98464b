import { isArrayLike } from "../arrays/copy.js";
import { describe } from "../describe.js";
import { checkCount } from "../fit.js";
import { checkedOffset } from "../source.js";
import {
  type AnyField,
  checkField,
  type Field,
  type InputOf,
  isFiller,
  type ValueOf,
  type Viewable,
  writeWhole,
} from "./field.js";
import { liveArray } from "./live-array.js";
import { inField } from "./path.js";

function encodeElements(element: Field, length: number, draft: Uint8Array, values: unknown): void {
  if (!isArrayLike(values)) throw new TypeError(`Expected an array, not ${describe(values)}`);
  if (values.length !== length) throw new RangeError(`Expected ${length} elements, not ${values.length}`);
  for (let index = 0; index < length; index++) {
    const value = values[index];
    try {
      element.write(draft, index * element.size, value);
    } catch (error) {
      throw inField(error, `[${index}]`);
    }
  }
}

export function array<Element extends AnyField>(
  elementType: Element,
  length: number,
): Viewable<ValueOf<Element>[], ArrayLike<InputOf<Element>>> {
  const element = checkField(elementType, "The element of an array");
  if (isFiller(element)) throw new TypeError("The element of an array cannot be padding or a magic constant");
  const size = element.size * checkCount(length, "The length of an array");
  const whole: Viewable<unknown[], unknown> = {
    size,
    alignment: element.alignment,
    read(source, offset) {
      const start = checkedOffset(source, offset, size);
      const values: unknown[] = [];
      try {
        while (values.length < length) values.push(element.read(source, start + values.length * element.size));
      } catch (error) {
        throw inField(error, `[${values.length}]`);
      }
      return values;
    },
    write(target, offset, values) {
      writeWhole(target, offset, size, (draft) => {
        encodeElements(element, length, draft, values);
      });
    },
    view: (source, offset, path = "") =>
      liveArray({ whole, element, length, source, start: checkedOffset(source, offset, size), path }),
  };
  return whole as Viewable<ValueOf<Element>[], unknown>;
}
