import assert from "node:assert/strict";
import fc from "fast-check";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { bigIntegerOracle, SCALARS } from "./support/scalars.js";
import { check, fromHex, toHex } from "./support/sources.js";

const { bits, float32LE, int16BE, padding, struct, uint16BE, uint64LE, uint8 } = runtime;

const VlanTag = bits(uint16BE, "msb-first", { priority: 3, dropEligible: 1, id: 12 });

function splitInto(total, wishes) {
  const widths = [];
  for (let left = total; left > 0; left -= widths.at(-1)) widths.push(Math.min(left, wishes[widths.length] ?? 53));
  return widths;
}

// The oracle cuts a string of binary digits, and so shares no arithmetic with the runtime.
function cutDigits(word, totalBits, order, widths, isSigned) {
  const digits = [...word.toString(2).padStart(totalBits, "0")];
  return widths.map((width, at) => {
    const own = digits.splice(order === "msb-first" ? 0 : -width, width).join("");
    return [`f${at}`, parseInt(own, 2) - (isSigned(at) && own[0] === "1" ? 2 ** width : 0)];
  });
}

describe("bits", () => {
  it("reads and writes a VLAN tag", () => {
    const tag = fromHex("b0 64");
    assert.deepEqual(VlanTag.read(tag), { priority: 5, dropEligible: 1, id: 100 });
    VlanTag.view(tag).id++;
    assert.equal(toHex(tag), "b0 65");
    VlanTag.write(tag, 0, { priority: 1, dropEligible: 0, id: 4095 });
    assert.equal(toHex(tag), "2f ff");
  });

  it("splits any unsigned container at any widths, in either bit order", () => {
    const shapes = fc.record({
      container: fc.constantFrom(...SCALARS.filter(({ min }) => Number(min) === 0)),
      order: fc.constantFrom("msb-first", "lsb-first"),
      wishes: fc.array(fc.integer({ min: 1, max: 53 })),
      signs: fc.nat(),
    });
    check(
      fc.property(
        shapes,
        fc.uint8Array({ minLength: 8, maxLength: 8 }),
        ({ container, order, wishes, signs }, random) => {
          const source = Buffer.from(random.subarray(0, container.size));
          const widths = splitInto(container.size * 8, wishes);
          const isSigned = (at) => (signs >> at) & 1;
          const declared = widths.map((width, at) => [`f${at}`, isSigned(at) ? { signed: width } : width]);
          const type = bits(runtime[container.fieldName], order, Object.fromEntries(declared));
          const word = bigIntegerOracle(container.size, false, container.order).read(source, 0);
          const values = Object.fromEntries(cutDigits(word, container.size * 8, order, widths, isSigned));
          assert.deepEqual(type.read(source), values);
          const [written, viewed] = [0, 1].map(() => Buffer.alloc(container.size, 0x5a));
          type.write(written, 0, values);
          assert.deepEqual({ ...Object.assign(type.view(viewed), values) }, values);
          assert.deepEqual([written, viewed], [source, source]);
        },
      ),
      500,
    );
  });

  it("names the bit field that overflows, and changes nothing", () => {
    const Frame = struct({ tag: VlanTag });
    const frame = fromHex("b0 64");
    const error = new RangeError("Field tag.dropEligible: 2 does not fit in 1 unsigned bit");
    assert.throws(() => Frame.write(frame, 0, { tag: { priority: 0, dropEligible: 2, id: 0 } }), error);
    assert.throws(() => Frame.view(frame).tag.dropEligible++, error);
    assert.throws(
      () => bits(uint8, "lsb-first", { a: { signed: 4 }, b: 4 }).write(frame, 0, { a: 8, b: 0 }),
      /4 signed bits/,
    );
    assert.equal(toHex(frame), "b0 64");
  });

  it("leaves padding out of the value, writes it as zeros, and keeps it in a view", () => {
    const Sparse = bits(uint64LE, "lsb-first", { low: 1, reserved: padding(62), high: 1 });
    const memory = new Uint8Array(8).fill(0xff);
    assert.deepEqual(Sparse.read(memory), { low: 1, high: 1 });
    Sparse.view(memory).low = 0;
    assert.equal(toHex(memory), "fe ff ff ff ff ff ff ff");
    assert.equal(toHex(Sparse.encode({ low: 1, high: 1 })), "01 00 00 00 00 00 00 80");
    assert.throws(() => bits(uint8, "msb-first", { a: 5 }), /leave the rest unnamed with padding\(3\)/);
  });

  it("refuses a bad definition", () => {
    assert.throws(() => bits(uint16BE, "msb-first", { a: 3, b: 12 }), /take 15 bits, but their container has 16/);
    assert.throws(() => bits(uint16BE, { a: 16 }), /bit order must be "msb-first" or "lsb-first"/);
    assert.throws(() => bits(uint8, "msb-first", { a: 0, b: 8 }), /width of a must be an integer of at least 1, not 0/);
    assert.throws(() => bits(uint64LE, "msb-first", { a: 54, b: 10 }), /a number holds only 53/);
    for (const container of [int16BE, float32LE])
      assert.throws(() => bits(container, "msb-first", {}), /unsigned integer field/);
  });
});
