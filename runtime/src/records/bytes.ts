import { describe } from "../describe.js";
import { checkBytes, checkCount } from "../fit.js";
import { bytesHolding, uint8At } from "../scalars/indexing.js";
import { bytesAt, checkedOffset, toIndex } from "../source.js";
import { codeUnitSize, decodeText, encodeText, type TextEncoding } from "../text.js";
import { type Field, type Viewable, writeWhole } from "./field.js";

export function bytes(size: number): Viewable<Uint8Array> {
  checkCount(size, "The size of a bytes field");
  return {
    size,
    alignment: 1,
    read: (source, offset) => bytesAt(source, offset, size).slice(),
    write(target, offset, value) {
      if (checkBytes(value).length !== size) throw new RangeError(`Expected ${size} bytes, not ${value.length}`);
      bytesAt(target, offset, size).set(value);
    },
    view: (source, offset) => bytesAt(source, offset, size),
  };
}

/** `size` is in bytes. Shorter text is padded with NUL, and reading stops at the first NUL. */
export function text(size: number, encoding: TextEncoding = "utf-8"): Field<string> {
  const unitSize = codeUnitSize(encoding);
  if (checkCount(size, "The size of a text field") % unitSize !== 0) {
    throw new RangeError(`The size of a ${encoding} field must be even, not ${size}`);
  }
  return {
    size,
    alignment: unitSize,
    read(source, offset) {
      if (size === 0) {
        checkedOffset(source, offset, 0);
        return "";
      }
      const start = toIndex(offset);
      const memory = bytesHolding(source, start, size);
      let end = start;
      while (end < start + size && (uint8At(memory, end) !== 0 || uint8At(memory, end + unitSize - 1) !== 0)) {
        end += unitSize;
      }
      return decodeText(memory, start, end, encoding);
    },
    write(target, offset, value) {
      const encoded = encodeText(value, encoding);
      if (value.includes("\0")) throw new RangeError(`${describe(value)} holds a NUL, where reading would stop`);
      if (encoded.length > size) {
        throw new RangeError(`${describe(value)} takes ${encoded.length} bytes, but the field has ${size}`);
      }
      writeWhole(target, offset, size, (draft) => {
        draft.set(encoded);
      });
    },
  };
}
