// The boxes of an MP4 file, which nest. Those that are not declared here are kept as bytes.
import { array, bytes, choice, sized, struct, text, toEnd } from "eslint-plugin-endian/runtime";
import { bigUint64, uint16, uint24, uint32, uint64, uint8 } from "eslint-plugin-endian/runtime";

const fourCharacters = text(4, "latin1");
const rest = bytes(toEnd, { copy: false });
const boxes = array(() => Box, toEnd);

const versioned = (fields) => struct({ version: uint8, flags: uint24, ...fields });
const time = choice("version", { 0: uint32, 1: bigUint64 });
const Timing = versioned({ created: time, modified: time, timescale: uint32, duration: time, rest });

const Content = choice(
  "type",
  {
    moov: boxes,
    trak: boxes,
    edts: boxes,
    mdia: boxes,
    minf: boxes,
    dinf: boxes,
    stbl: boxes,
    ftyp: struct({ brand: fourCharacters, version: uint32, compatible: array(fourCharacters, toEnd) }),
    mvhd: Timing,
    mdhd: Timing,
    hdlr: versioned({ reserved: uint32, handler: fourCharacters, rest }),
    stsd: versioned({ entries: array(() => Box, uint32) }),
    avc1: struct({ before: bytes(24), width: uint16, height: uint16, after: bytes(50), boxes }),
    stts: versioned({ runs: array(struct({ count: uint32, delta: uint32 }), uint32) }),
    stsz: versioned({
      commonSize: uint32,
      count: uint32,
      sizes: choice("commonSize", { 0: array(uint32, "count") }, array(uint32, 0)),
    }),
  },
  rest,
);

// A size of 0 stands for the rest of the file, and 1 for a size of 64 bits that follows.
export const Box = struct(
  {
    size: uint32,
    type: fourCharacters,
    content: choice(
      "size",
      { 0: Content, 1: sized({ from: uint64, minus: 16 }, Content) },
      sized({ from: "size", minus: 8 }, Content),
    ),
  },
  { order: "BE" },
);

export const Mp4 = array(Box, toEnd);
