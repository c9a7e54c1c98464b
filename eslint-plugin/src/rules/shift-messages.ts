/** The messages of no-shift-overflow that are about a single shift. */
export const SHIFT_MESSAGES = {
  count: "A shift by {{count}} acts as a shift by {{actual}}. {{advice}}: {{witness}}.",
  reachableCount: "This count can reach {{count}}, which acts as a shift by {{actual}}. {{advice}}: {{witness}}.",
  lostBits:
    "This value needs {{bits}} bits, and bit operators keep 32. Multiply instead, or use a bigint: {{witness}}.",
  truncated:
    "`{{operator}}` cuts this value to 32 bits before shifting it{{onset}}. Divide by `2 ** {{count}}` instead: {{witness}}.",
  wideSplit:
    "This splits a value into {{bits}} bits, and `{{operator}}` keeps 32. Divide by `2 ** {{count}}` instead: {{witness}}.",
  signedShift: "`>>` copies the top bit of this unsigned value into the result. Use `>>>`: {{witness}}.",
  useArithmetic: "Use arithmetic with `2 ** n`, which is exact up to 53 bits.",
  treatFullCountApart: "Give 0 where the count is 32.",
  closeGap: "Shift it by {{place}}, next to the other bytes.",
  shiftUnsigned: "Use `>>>`.",
  shiftSigned: "Keep the sign, and say so with `| 0`.",
};
