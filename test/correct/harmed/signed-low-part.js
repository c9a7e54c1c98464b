// Correct: a high half plus a signed low half, as MIPS and RISC-V load an address.
export function address(b) {
  return b.readUInt16BE(0) * 65536 + b.readInt16BE(2);
}
