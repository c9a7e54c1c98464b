// On `buf`: 4 u8 wordSize, 5 u8 order.
const WIDTHS = { 1: 32, 2: 64 };
const ORDERS = { 1: "little", 2: "big" };
function ident(buf) {
  const wordSize = WIDTHS[buf[4]];
  const order = ORDERS[buf[5]];
  return { wordSize, order };
}
