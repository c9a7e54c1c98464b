import type { Order } from "../analysis/knowledge/elements";

/** What a compiler decides about sizes and padding. A size that is left out differs between targets. */
interface Abi {
  int: number;
  double: number;
  long?: number;
  pointer?: number;
  /** No number is aligned to more than this. */
  maxAlignment: number;
  /** Whether a bit field stays within one aligned unit of its type. */
  keepsBitFieldsInUnits: boolean;
  /** Whether the type of a bit field with no name adds to the alignment of its struct. */
  alignsToUnnamedBits?: boolean;
  order?: Order;
  /** The macros by which a header can tell the target, with their values. */
  macros: Record<string, string>;
}

/** What all but `avr` have in common. */
export const NATURAL: Abi = { int: 4, double: 8, maxAlignment: 8, keepsBitFieldsInUnits: true, macros: {} };

export const ABIS = {
  ilp32: { ...NATURAL, long: 4, pointer: 4, alignsToUnnamedBits: true },
  lp64: { ...NATURAL, long: 8, pointer: 8, alignsToUnnamedBits: false, macros: { __LP64__: "1", _LP64: "1" } },
  wasm32: {
    ...NATURAL,
    long: 4,
    pointer: 4,
    alignsToUnnamedBits: false,
    order: "LE",
    macros: { __wasm__: "1", __wasm32__: "1" },
  },
  avr: {
    int: 2,
    double: 4,
    long: 4,
    pointer: 2,
    maxAlignment: 1,
    keepsBitFieldsInUnits: false,
    alignsToUnnamedBits: false,
    order: "LE",
    macros: { __AVR__: "1", __AVR: "1" },
  },
} satisfies Record<string, Abi>;

export type AbiName = keyof typeof ABIS;

export function isAbiName(name: string): name is AbiName {
  return Object.hasOwn(ABIS, name);
}

export const ABI_NAMES = Object.keys(ABIS).join(", ");

/** The machine at the other end. */
export interface Target {
  abi: Abi;
  order: Order | undefined;
}

export function targetOf(name: AbiName | undefined, order: Order | undefined): Target {
  const abi: Abi = name ? ABIS[name] : NATURAL;
  return { abi, order: order ?? abi.order };
}
