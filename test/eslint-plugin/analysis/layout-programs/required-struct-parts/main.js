// The layout of `bytes` has parts from a pattern, from a member that another method sets, and from a renamed export.
const { struct, uint8 } = require("endian-runtime");
const { Position } = require("./index.js");

class Decoder {
  prepare() {
    this.Head = struct({ kind: uint8 });
  }

  decode(bytes) {
    return struct({ head: this.Head, at: Position, level: uint8 }).read(bytes);
  }
}

module.exports = Decoder;
