import type { Scalar } from "../knowledge/elements";

export function typeName({ kind, size }: Pick<Scalar, "kind" | "size">): string {
  return `${kind}${size * 8}`;
}
