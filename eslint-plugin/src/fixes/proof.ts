import type { Basis } from "../analysis/knowledge/basis";
import type { Rewrite } from "./edits";

/** Ways to make one change, best first. The first that the file can import its helpers for is taken. */
export type Alternatives = Rewrite | undefined | (Rewrite | undefined)[];

/** A fact from the analysis. Undefined where the analysis could not establish it. */
export type Evidence = { readonly basis: Basis } | undefined;

interface Claim {
  /**
   * The closed list of docs/fixes.md. All else is a suggestion.
   * "the same": on a little-endian host the value and type are as before, and on a big-endian one the program is no worse.
   * "a broken plain join": as plain-join.ts defines it.
   * "a view at the wrong place": a dropped `byteOffset` on a proven view, or a misaligned view that throws.
   */
  contract: "the same" | "a broken plain join" | "a view at the wrong place";
  /** Every fact that the claim needs. */
  because: readonly [Evidence, ...Evidence[]];
  /** What the fix does, for an editor's menu: "Make the value unsigned". */
  title: string;
  rewrite: Alternatives;
}

declare const PROVEN: unique symbol;

/** A change that may be applied without anyone looking. Only `autofix` makes one. */
export type Autofix = Readonly<Claim> & { readonly [PROVEN]: true };

/** Undefined unless each of the facts is a proof. */
export function autofix(claim: Claim): Autofix | undefined {
  return claim.because.every((fact) => fact?.basis === "proof") ? (claim as Autofix) : undefined;
}

export interface Suggestion<MessageId extends string> {
  messageId: MessageId;
  data?: Record<string, string | number>;
  fix: Alternatives;
}

export interface Remedies<MessageId extends string> {
  fix?: Autofix;
  /** Likeliest first. */
  suggest?: Suggestion<MessageId>[];
}
