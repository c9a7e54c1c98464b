// On `scratch`. Two separate records, because writeSync flushes the first. No hazard.
//   first:  0 u32 LE count, 4 u16 LE version
//   second: 0 u16 LE id,    2 u32 LE length
const fs = require("node:fs");
function save(fd, count, version, id, length) {
  const scratch = Buffer.alloc(6);
  scratch.writeUInt32LE(count, 0);
  scratch.writeUInt16LE(version, 4);
  fs.writeSync(fd, scratch);
  scratch.writeUInt16LE(id, 0);
  scratch.writeUInt32LE(length, 2);
  fs.writeSync(fd, scratch);
}
