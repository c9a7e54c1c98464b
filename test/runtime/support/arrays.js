import { dataViewOver, ORDERS } from "./sources.js";

const TYPES = ["Uint16", "Int16", "Uint32", "Int32", "Float32", "Float64", "BigUint64", "BigInt64"];

export const ARRAYS = TYPES.flatMap((type) =>
  ORDERS.map((order) => {
    const Type = globalThis[`${type}Array`];
    const width = Type.BYTES_PER_ELEMENT;
    return {
      name: `${type}Array${order}`,
      Type,
      width,
      order,
      decode(bytes, offset, length) {
        const view = dataViewOver(bytes);
        return Array.from({ length }, (_, index) => view[`get${type}`](offset + index * width, order === "LE"));
      },
    };
  }),
);

export function noise(length) {
  return Uint8Array.from({ length }, (_, index) => Math.imul(index + 1, 0x9e3779b1) >>> 24);
}

export const bytesOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

export const swapped = (bytes, width) => Buffer.from(bytes)[`swap${width * 8}`]();
