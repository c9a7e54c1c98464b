import { testRule } from "../../support/rule-tests.js";

const mended = (code, suggested, call, wrong, right) => ({ code, suggested, call, wrong, right });
const minusOne = (body, suggested, wrong = 0) =>
  mended(`export function f(b) { ${body} }`, suggested, "f([255, 255])", wrong, -1);

testRule("no-misplaced-byte", {
  reports: [
    minusOne("const w = (b[0] << 8) | b[1]; return (w >> 15) & 1 ? w - 0xffff : w;", "0x10000"),
    minusOne("const w = (b[0] << 8) | b[1]; if (b[0] < 128) return w; return w - 65535;", "65536"),
    minusOne("const o = { t: b[0] * 256 + b[1] }; if (o.t > 60000) o.t -= 65535; return o.t;", "65536"),
    minusOne("return b[0] & 0x80 ? ((b[0] << 8) | b[1]) - 0xffff : (b[0] << 8) | b[1];", "0x10000"),
    minusOne("let n = b[0]; if (n > 127) n = n - 255; return n;", "256"),
    minusOne(
      "const w = (b[0] << 8) | b[1]; const level = w > 0x7fff ? 0x10000 - w : w; return level;",
      "-(0x10000 - w)",
      1,
    ),
    mended("export const f = (x) => (x & 0x3c0) >> 7;", ">> 6", "f(0x40)", 0, 1),
    mended("export const f = (b) => b[0] & 0x06 >> 1;", "(b[0] & 0x06) >> 1", "f([4])", 0, 2),
    mended("export const f = (b) => b[0] * 256 || b[1];", "b[0] * 256 | b[1]", "f([1, 2])", 256, 258),
    mended("export const f = (w) => 1 + (w & 0x3ff) / 1023;", "1024", "f(0x3ff)", 2, 1 + 1023 / 1024),
    mended("export const f = (b) => ((b[0] & 7) << 3) | b[1];", "<< 8", "f([1, 8])", 8, 264),
    mended(
      "export const f = (x, y) => [x >> 8, x & 0xff, y >> 8, x & 0xff];",
      "y >> 8, y & 0xff",
      "f(0x102, 0x304)",
      [1, 2, 3, 2],
      [1, 2, 3, 4],
    ),
    mended(
      "export function f(o, n) { const b = []; b[0] = o.id & 255; b[1] = (o.id >> 8) & 255; b[2] = (n >> 16) & 255; b[3] = o.id >>> 24; return b; }",
      "(o.id >> 16)",
      "f({ id: 0x04030201 }, 0)",
      [1, 2, 0, 4],
      [1, 2, 3, 4],
    ),
    mended("export const f = (n) => Uint8Array.of(n >> 8, n & 0x100);", "n & 0xff", "[...f(0x102)]", [1, 0], [1, 2]),
    mended("export const f = (n) => [n % 16, n >>> 16];", "n % 65536", "f(0x10020)", [0, 1], [32, 1]),
    {
      code: "export const f = (hex) => ({ id: parseInt(hex.slice(0, 4), 16), size: parseInt(hex.substr(2, 4), 16) });",
      says: "1 byte",
    },
    {
      code: "const at = (h, i) => parseInt(h.substr(i * 2, 2), 16); export const f = (h) => (at(h, 0) << 16) | (at(h, 1) << 8) | at(h, 1);",
      says: "reads a byte that another part reads too",
    },
  ],
  silent: [
    "export const f = (b) => [((b[0] & 15) << 4) | (b[1] & 15), (b[2] << 4) | b[3], ((b[4] & 15) << 8) | b[5]];",
    "export const f = (x, y, tag) => [x >> 8, x & 0xff, y >> 8, y & 0xff, tag, x >> 8, x & 0xff];",
    "export const f = (x, y) => [x >> 16, x >> 8, x, y];",
    "export const f = (n, show) => [n >> 8, n & 0xff, show(n & 8)];",
    "export const f = (hex) => ({ id: parseInt(hex.slice(0, 4), 16), size: parseInt(hex.substr(4, 4), 16) });",
    "export function f(b) { let t = (b[0] << 8) | b[1]; if (t > 60000) t -= 65536; return t; }",
    "export function f(sum, b) { sum += b[0] & 0xff; if (sum > 255) sum -= 255; return sum; }",
    "export function f(b) { let w = (b[0] << 8) | b[1], sign = 1; if (w & 0x8000) { sign = -1; w = 0x10000 - w; } return sign * w; }",
    "export function f(b, o) { let w = (b[0] << 8) | b[1]; if (w & 0x8000) { o.isBelow = true; w = 0x10000 - w; } o.size = w; }",
    "export function f(b) { const w = (b[0] << 8) | b[1]; return w & 0x8000 ? -(w & 0x7fff) : w; }",
    "export const f = (x) => [(x & 0x3c0) >> 6, (x & 0xff) >> 4, (x & 0xff00) >> 12, (x & 0xf0) >> 2];",
    "export const f = (b, x) => [b[0] & 1 << 7, x & 0x80 >> 3, x * 256 || 1024];",
    "export const f = (w) => [1 + (w & 0x3ff) / 1024, 1 + (w & 0xff) / 255, (w & 0x3ff) / 1023];",
  ],
});
