import { fact } from "../graph/fact";
import { callOf } from "../graph/match";
import { numberOf } from "../graph/plain";
import type { Access, Call, Value } from "../graph/values";
import { scalar } from "../knowledge/elements";
import { PARSES_TEXT, TAKES_WINDOW } from "../knowledge/number-consumers";
import { proven } from "../program/types/storage";
import { distance, linearOf } from "./linear";

/** The digits that `parseInt` is given, where they are cut from a longer text. */
export function digitsParsedBy({
  global,
  args: [digits],
}: Call): { cut: Call; text: Value; start: Value; count: number } | undefined {
  const cut = PARSES_TEXT.has(global ?? "") ? callOf(digits) : undefined;
  const [start, end] = cut?.args ?? [];
  if (!cut?.receiver || !start || !end) return undefined;
  const span = TAKES_WINDOW.has(cut.name) ? distance(linearOf(end), linearOf(start)) : undefined;
  const count = cut.name === "substr" ? numberOf(end) : span;
  return count && count > 0 ? { cut, text: cut.receiver, start, count } : undefined;
}

/** `parseInt(hex.slice(4, 8), 16)` reads a big-endian field. Its position counts digits, which are half a byte each. */
export const hexAccessOf = fact<Call, Access | undefined>(undefined, (call) => {
  const digits = call.name === "parseInt" && numberOf(call.args[1]) === 16 ? digitsParsedBy(call) : undefined;
  if (!digits || digits.count % 2 !== 0) return undefined;
  const { id, node, at } = call;
  const size = digits.count / 2;
  const place = { memory: digits.text, storage: proven("string"), position: digits.start, unit: 0.5, size, version: 0 };
  const type = { scalar: scalar("uint", size), order: size > 1 ? "BE" : undefined } as const;
  return {
    id,
    node,
    at,
    direction: "read",
    api: "hex",
    basis: "proof",
    ...place,
    ...type,
    written: undefined,
    target: digits.cut.receiverNode ?? node,
  };
});
