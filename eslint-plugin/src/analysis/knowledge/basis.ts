/**
 * How a fact is known. A proof comes from constructors, annotations, documented APIs, arithmetic or flow.
 * A hint comes from a name, a comment or a familiar constant: it never overrides a proof or licenses an autofix.
 */
export type Basis = "proof" | "hint";

export function weakest(...bases: Basis[]): Basis {
  return bases.includes("hint") ? "hint" : "proof";
}
