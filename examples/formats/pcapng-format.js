// The pcapng capture format. Each section of a file states its own byte order.
import { alignTo, array, bytes, choice, magic, sized, struct, toEnd } from "eslint-plugin-endian/runtime";
import { bigInt64, uint16, uint32, uint32BE, variableField } from "eslint-plugin-endian/runtime";

export const SECTION_HEADER = 0x0a0d0d0a;
export const INTERFACE = 1;
export const PACKET = 6;

const BYTE_ORDER_MARK = 0x1a2b3c4d;

const options = array(struct({ code: uint16, value: bytes(uint16), gap: alignTo(4) }), toEnd);

const Body = choice(
  "type",
  {
    [SECTION_HEADER]: struct({
      mark: magic(uint32, BYTE_ORDER_MARK),
      major: uint16,
      minor: uint16,
      sectionLength: bigInt64,
      options,
    }),
    [INTERFACE]: struct({ linkType: uint16, reserved: uint16, snapLength: uint32, options }),
    [PACKET]: struct({
      interfaceId: uint32,
      timeHigh: uint32,
      timeLow: uint32,
      capturedLength: uint32,
      originalLength: uint32,
      data: bytes("capturedLength"),
      gap: alignTo(4),
      options,
    }),
  },
  bytes(toEnd),
);

export const Block = struct({
  type: uint32,
  length: uint32,
  body: sized({ from: "length", minus: 12 }, Body),
  lengthAgain: magic(uint32, ({ length }) => length),
});

/** `{ order, block }`. It remembers the order of the last section header, so each file needs one of its own. */
export function blockInSection() {
  let sectionOrder;
  // A header states its order only after its length, so this field looks ahead and takes no bytes.
  const order = variableField({
    measure(rest) {
      if (rest.length < 12) return 12;
      if (uint32BE.read(rest) === SECTION_HEADER)
        sectionOrder = uint32BE.read(rest, 8) === BYTE_ORDER_MARK ? "BE" : "LE";
      return 0;
    },
    decode: () => sectionOrder,
    encode: () => new Uint8Array(0),
  });
  return struct({ order, block: choice("order", { LE: Block.withOrder("LE"), BE: Block.withOrder("BE") }) });
}
