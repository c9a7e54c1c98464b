import type { Access } from "../graph/values";
import { type Order, type Scalar, scalar } from "../knowledge/elements";
import { MAY_BE_TYPED, TYPED_NAME, WRITING_VERBS } from "../knowledge/hints/layouts";
import { wordsOf } from "../words";

/** What a name such as `readUInt32LE` or `i16` spells. */
export interface DeclaredType {
  verb?: string;
  direction?: Access["direction"];
  scalar: Scalar;
  order?: Order;
}

const KINDS: Record<string, Scalar["kind"] | undefined> = { u: "uint", i: "int", s: "int", f: "float", d: "float" };
const IMPLIED_BITS: Record<string, number | undefined> = { float: 32, double: 64, byte: 8, short: 16 };

export function typeDeclaredBy(name: string | undefined): DeclaredType | undefined {
  // Nearly every name is ruled out here, without being split into words.
  if (name === undefined || !MAY_BE_TYPED.test(name)) return undefined;
  const [, verb, big, family = "", bits, order] = TYPED_NAME.exec(wordsOf(name)) ?? [];
  const [kind, size] = [KINDS[family.charAt(0)], Number(IMPLIED_BITS[bits ?? family] ?? bits) / 8];
  if (!kind || !size || (kind === "float" && ![2, 4, 8].includes(size))) return undefined;
  return {
    verb,
    direction: verb === undefined ? undefined : WRITING_VERBS.has(verb) ? "write" : "read",
    scalar: scalar(kind, size, big !== undefined),
    order: order?.toUpperCase() as Order | undefined,
  };
}
