// On `buf`: 4 u8 wordSize, 5 u8 order, 16 u16 type (order chosen at run time).
const Base = require("some-reader");
const WIDTHS = { 1: 32, 2: 64 };
const ORDERS = { 1: "little", 2: "big" };
class Elf extends Base {
  header(buf) {
    const wordSize = WIDTHS[buf[4]];
    const order = ORDERS[buf[5]];
    const type = this.readUInt16(buf, 16);
    return { wordSize, order, type };
  }
}
