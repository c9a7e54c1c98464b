import fc from "fast-check";
import { dataViewOver, ORDERS } from "./sources.js";

const inOrder = (bytes, order) => (order === "LE" ? Buffer.from(bytes).reverse() : Buffer.from(bytes));

export function bigIntegerOracle(size, signed, order) {
  return {
    read(buffer, offset) {
      const value = BigInt(`0x0${inOrder(buffer.subarray(offset, offset + size), order).toString("hex")}`);
      return signed ? BigInt.asIntN(size * 8, value) : value;
    },
    write(buffer, offset, value) {
      const digits = BigInt.asUintN(size * 8, value)
        .toString(16)
        .padStart(size * 2, "0");
      buffer.set(inOrder(Buffer.from(digits, "hex"), order), offset);
    },
  };
}

/** `read` gives undefined where the value is not a safe integer. */
export function integerOracle(size, signed, order) {
  const big = bigIntegerOracle(size, signed, order);
  return {
    read(buffer, offset) {
      if (size <= 6) return buffer[`read${signed ? "Int" : "UInt"}${order}`](offset, size);
      const value = Number(big.read(buffer, offset));
      return Number.isSafeInteger(value) ? value : undefined;
    },
    write: (buffer, offset, value) =>
      big.write(buffer, offset, Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n),
  };
}

function dataViewOracle(type, order) {
  return {
    read: (buffer, offset) => dataViewOver(buffer)[`get${type}`](offset, order === "LE"),
    write: (buffer, offset, value) => dataViewOver(buffer)[`set${type}`](offset, value, order === "LE"),
  };
}

function describeScalar(family, bits, order) {
  const type = family + bits;
  const size = bits / 8;
  const isBig = family.startsWith("Big");
  const signed = family.endsWith("Int");
  const inDataView = `get${type}` in DataView.prototype;
  const fallback = isBig ? bigIntegerOracle : integerOracle;
  const oracle = inDataView ? dataViewOracle(type, order) : fallback(size, signed, order);
  const name = bits === 8 ? type : type + order;
  const fieldName = name[0].toLowerCase() + name.slice(1);
  const shape = { name, fieldName, type, size, order, isBig, oracle };
  if (family === "Float")
    return { ...shape, fitting: bits === 32 ? fc.float({ noNaN: true }) : fc.double({ noNaN: true }) };
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  const safe = isBig ? limit : 2n ** 53n;
  const max = (limit < safe ? limit : safe) - 1n;
  const min = !signed ? 0n : limit <= safe ? -limit : -max;
  const convert = isBig ? BigInt : Number;
  return { ...shape, min: convert(min), max: convert(max), fitting: fc.bigInt({ min, max }).map(convert) };
}

// Float16 has tests of its own, since Node 20 has nothing to compare it with.
const WIDTHS = {
  Uint: [8, 16, 24, 32, 40, 48, 56, 64],
  Int: [8, 16, 24, 32, 40, 48, 56, 64],
  BigUint: [56, 64],
  BigInt: [56, 64],
  Float: [32, 64],
};

export const SCALARS = Object.entries(WIDTHS).flatMap(([family, widths]) =>
  widths.flatMap((bits) => (bits === 8 ? ["BE"] : ORDERS).map((order) => describeScalar(family, bits, order))),
);

export const anyNumber = fc.oneof(
  fc.integer(),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true }),
  fc.double({ min: -1e12, max: 1e12, noNaN: true }),
);

export const anyBigInt = fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n });
