// On `scratch`. Two separate records, because readSync refills the buffer:
//   first:  0 u32 LE count, 4 u16 LE version
//   second: 0 u16 LE id,    2 u32 LE length
const fs = require("node:fs");
function load(fd) {
  const scratch = Buffer.alloc(6);
  fs.readSync(fd, scratch, 0, 6, 0);
  const count = scratch.readUInt32LE(0);
  const version = scratch.readUInt16LE(4);
  fs.readSync(fd, scratch, 0, 6, 6);
  const id = scratch.readUInt16LE(0);
  const length = scratch.readUInt32LE(2);
  return { count, version, id, length };
}
