import { describe, expect, it } from "vitest";
import { demandOf } from "../../../eslint-plugin/src/analysis/facts/demand.ts";
import { valueOf } from "../../../eslint-plugin/src/analysis/graph/bodies.ts";
import { signUsesOf } from "../../../eslint-plugin/src/analysis/intent/sign-flow.ts";
import { inspect } from "../../support/analyse.js";
import { execute } from "../../support/execute.js";

const wrapped = (body) => `export function f(word) { ${body.replace("$", "(word + 0)")} }`;
const askIn = (body, question) =>
  inspect(wrapped(body), "BinaryExpression[left.name='word']", (file, node) => question(valueOf(file, node)))[0];

describe("the bits that anyone looks at", () => {
  it.each([
    ["return $ & 0xff;", 0xff],
    ["return $ >>> 8 & 0xf;", 0xf00],
    ["const t = $ >> 28; return t & 0x31;", 0x90000000],
    ["return $ << 24;", 0xff],
    ["return ($ | 0xf0) & 0xff;", 0x0f],
    ["return ~$ & 0x180;", 0x180],
    ["return ($ + 3) & 0x10;", 0x1f],
    ["return Uint16Array.of($)[0];", 0xffff],
    ["const list = []; list.push($); return list[0] & 6;", 6],
    ["const low = (x) => x & 3; return low($);", 3],
    ["function get() { return $; } return get.call(null) & 3;", 3],
    ["const [first] = [1].map(() => $); return first & 3;", 3],
  ])("%s", (body, mask) => {
    expect(askIn(body, demandOf).mask >>> 0).toBe(mask);
    const f = execute(wrapped(body), "f");
    for (const word of [0, 0x12345678, 0x9abcdef1, 0xffffffff]) expect(f((word ^ ~mask) >>> 0)).toBe(f(word));
  });

  it.each([
    ["return $;", "returned"],
    ["return [$];", "stored"],
    ["return String($);", "printed"],
    ["return new Uint8Array($);", "size"],
    ["return new Set().has($);", "signless"],
    ["if ($) return;", "signless"],
    ["elsewhere($);", "unknown"],
  ])("all of them in %s", (body, kind) => {
    expect(askIn(body, demandOf).bits).toBe(Infinity);
    expect(askIn(body, signUsesOf)).toMatchObject([{ kind }]);
  });
});
