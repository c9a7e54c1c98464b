const { int16LE, struct } = require("endian-runtime");

exports.Point = struct({ x: int16LE, y: int16LE });
