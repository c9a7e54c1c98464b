/* eslint-disable @typescript-eslint/ban-ts-comment -- which of these lines is an error depends on the user's compiler */

export interface TypedArray extends ArrayBufferView {
  readonly BYTES_PER_ELEMENT: number;
  readonly length: number;
}

// Typed arrays take a buffer type only from TypeScript 5.7 on, and Float16Array exists only in recent `lib` settings.
// A type that does not resolve acts as `any`, which `Resolved` replaces. Only JSDoc comments reach the declarations.
type Resolved<Type, Fallback> = [unknown] extends [Type] ? Fallback : Type;

export interface ArraysOver<Memory extends ArrayBufferLike> {
  /** @ts-ignore */
  Uint8: Resolved<Uint8Array<Memory>, Uint8Array>;
  /** @ts-ignore */
  Uint16: Resolved<Uint16Array<Memory>, Uint16Array>;
  /** @ts-ignore */
  Int16: Resolved<Int16Array<Memory>, Int16Array>;
  /** @ts-ignore */
  Uint32: Resolved<Uint32Array<Memory>, Uint32Array>;
  /** @ts-ignore */
  Int32: Resolved<Int32Array<Memory>, Int32Array>;
  /** @ts-ignore */
  Float16: Resolved<Float16Array<Memory>, TypedArray & Record<number, number> & Iterable<number>>;
  /** @ts-ignore */
  Float32: Resolved<Float32Array<Memory>, Float32Array>;
  /** @ts-ignore */
  Float64: Resolved<Float64Array<Memory>, Float64Array>;
  /** @ts-ignore */
  BigUint64: Resolved<BigUint64Array<Memory>, BigUint64Array>;
  /** @ts-ignore */
  BigInt64: Resolved<BigInt64Array<Memory>, BigInt64Array>;
}

type ElementName = keyof ArraysOver<ArrayBuffer>;
export type NewArray<Name extends ElementName> = ArraysOver<ArrayBuffer>[Name];
export type LengthOrArray<Name extends ElementName> = number | undefined | ArraysOver<ArrayBufferLike>[Name];
export type Filled<Into, Name extends ElementName> = Into extends number | undefined ? NewArray<Name> : Into;
