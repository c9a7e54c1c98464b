import { fact } from "../graph/fact";
import { callOf } from "../graph/match";
import { numberOf } from "../graph/plain";
import type { Access, Call } from "../graph/values";
import { scalar } from "../knowledge/elements";
import { TAKES_WINDOW } from "../knowledge/number-consumers";
import { proven } from "../program/types/storage";
import { distance, linearOf } from "./linear";

/** `parseInt(hex.slice(4, 8), 16)` reads a big-endian field. Its position counts digits, which are half a byte each. */
export const hexAccessOf = fact<Call, Access | undefined>(undefined, (call) => {
  const { id, node, at, name, global, args } = call;
  const cut = name === "parseInt" && global !== undefined && numberOf(args[1]) === 16 ? callOf(args[0]) : undefined;
  const [start, end] = cut?.args ?? [];
  if (!cut?.receiver || !start || !end) return undefined;
  const span = TAKES_WINDOW.has(cut.name) ? distance(linearOf(end), linearOf(start)) : undefined;
  const size = ((cut.name === "substr" ? numberOf(end) : span) ?? 0) / 2;
  if (size <= 0 || !Number.isInteger(size)) return undefined;
  const place = { memory: cut.receiver, storage: proven("string"), position: start, unit: 0.5, size, version: 0 };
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
    target: cut.receiverNode ?? node,
  };
});
