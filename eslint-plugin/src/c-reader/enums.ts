import type { Target } from "./abis";
import { DeclarationError, type NumberType } from "./model";
import { numberType } from "./numbers";
import { isName, settled, splitAtCommas, type Branch, type Token } from "./tokens";

/** The value of each enumerator, or why it has none. One that is not known matters only where it is used. */
export type Enumerators = Map<string, bigint | DeclarationError>;

/** Adds to `values` as it goes, since an enumerator may be defined by those before it. */
export function readEnumerators(
  tokens: Token[],
  branch: Branch | undefined,
  values: Enumerators,
  evaluate: (tokens: Token[], place: Token) => bigint,
): void {
  let previous: bigint | DeclarationError = -1n;
  for (const part of splitAtCommas(tokens)) {
    const name = part.find(isName);
    if (!name) continue;
    try {
      const equals = settled(part, branch).findIndex(({ text }) => text === "=");
      if (equals >= 0) previous = evaluate(part.slice(equals + 1), name);
      else if (typeof previous === "bigint") previous++;
    } catch (error) {
      if (!(error instanceof DeclarationError)) throw error;
      previous = error;
    }
    values.set(name.text, previous);
  }
}

/** An `int`, unless it is packed or its values need more. C promises that they fit an `int`, so they may be unknown. */
export function enumType(spelling: string, values: Enumerators, isPacked: boolean, target: Target): NumberType {
  const unknown = [...values.values()].find((value) => typeof value !== "bigint");
  if (unknown && isPacked) throw unknown;
  const known = [...values.values()].filter((value) => typeof value === "bigint");
  const isSigned = known.some((value) => value < 0n);
  const fits = (size: number, asSigned: boolean) =>
    known.every((value) => (asSigned ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value)) === value);
  const size = [1, 2, 4].find((each) => (isPacked || each >= target.abi.int) && fits(each, isSigned)) ?? 8;
  return {
    ...numberType(spelling, isSigned ? "int" : "uint", size, target),
    hasEitherSign: !isSigned && fits(size, true),
  };
}
