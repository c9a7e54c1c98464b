import { testRule } from "../../support/rule-tests.js";

const digest = { call: "f(bytes(0x12, 3, 0x45))", wrong: "12345", right: "120345" };

testRule("no-unpadded-hex", {
  reports: [
    {
      code: "const f = (b) => [...b].map((x) => x.toString(16)).join('');",
      at: "x.toString(16)",
      says: '0x12 and 0x03 give "123", not "1203"',
      suggested: "x.toString(16).padStart(2, '0')",
      ...digest,
    },
    {
      code: "const f = (b) => Array.from(b, (x) => x.toString(16).toUpperCase()).join('');",
      suggested: "toUpperCase().padStart(2",
      ...digest,
    },
    {
      code: "const f = (b) => Array.prototype.map.call(b, function (x) { return x.toString(16); }).join('');",
      suggested: "padStart(2",
      ...digest,
    },
    { code: "const f = (b) => b.reduce((s, x) => s + x.toString(16), '');", suggested: "padStart(2", ...digest },
    {
      code: "function f(b) { let s = ''; for (const x of b) s += x.toString(16); return s; }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "function f(b) { let s = ''; b.forEach((x) => { s = `${s}${x.toString(16)}`; }); return s; }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "function f(b) { let s = ''; for (let i = b.length; i--; ) s = b[i].toString(16) + s; return s; }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "function f(b) { const o = []; for (const x of b) o.push(x.toString(16)); return o.join(''); }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "function f(b) { const o = []; for (let i = 0; i < b.length; i++) { const h = b[i].toString(16); o[i] = h; } return o.join(''); }",
      at: "h",
      suggested: "h.padStart(2",
      ...digest,
    },
    {
      code: "const hex = (x) => x.toString(16); const f = (b) => [...b].map(hex).join('');",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "const hex = (x) => x.toString(16); const f = (b) => hex(b[0]) + hex(b[1]) + hex(b[2]);",
      at: "hex(b[1])",
      suggested: "hex(b[2]).padStart(2",
      ...digest,
    },
    {
      code: "const f = (b) => [b[0].toString(16), b[1].toString(16), b[2].toString(16)].join('');",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "function f(b) { let s = b[0].toString(16); s += b[1].toString(16); return s + '45'; }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "const f = (r, g, b) => '#' + r.toString(16) + g.toString(16) + b.toString(16);",
      suggested: "r.toString(16).padStart(2",
      call: "f(1, 2, 3)",
      wrong: "#123",
      right: "#010203",
    },
    {
      code: "const f = (b) => `0x${b.readUInt32BE(0).toString(16)}${b.readUInt32BE(4).toString(16)}`;",
      says: 'not "1200000003"',
      suggested: "padStart(8",
      call: "BigInt(f(Buffer.of(0, 0, 0, 1, 0, 0, 0, 2)))",
      wrong: 0x12n,
      right: 0x100000002n,
    },
    {
      code: "ts const f = (w: Uint16Array) => Array.from(w, (x) => x.toString(16)).join('');",
      suggested: "padStart(4",
      call: "f(Uint16Array.of(0x1234, 5))",
      wrong: "12345",
      right: "12340005",
    },
    {
      code: "function f(t) { let s = ''; for (let i = 0; i < t.length; i++) s += t.charCodeAt(i).toString(16); return s; }",
      suggested: "padStart(2",
      call: "f('A\\n')",
      wrong: "41a",
      right: "410a",
    },
    {
      code: "function f(b, o = {}) { o.text = ''; for (const x of b) o.text += x.toString(16); return o.text; }",
      suggested: "padStart(2",
      ...digest,
    },
    {
      code: "const hex = (x) => x.toString(16); const f = (r, g) => ['#', hex(r), hex(g)].join('');",
      suggested: "hex(r).padStart(2",
      call: "f(1, 2)",
      wrong: "#12",
      right: "#0102",
    },
  ],
  silent: [
    "key = file.size.toString(16) + file.mtime.toString(16);",
    "for (let i = 0, s = ''; i < bits.length; i += 4) s += parseInt(bits.slice(i, i + 4), 2).toString(16);",
    "x = [...b].map((x) => x.toString(16).padStart(2, '0')).join(''); y = b.map((x) => ('0' + x.toString(16)).slice(-2)).join('');",
    "x = [...b].map((x) => x.toString(16)).join(':'); y = [...b].map((x) => x.toString(16)).join(); z = [...b].map((x) => '%' + x.toString(16)).join('');",
    "x = [...b].map((x) => (x + 0x100).toString(16).slice(1)).join(''); y = [...b].map((x) => x.toString(16) + ' ').join('');",
    "x = [...b].map((x) => (x < 16 ? '0' : '') + x.toString(16)).join(''); y = [...b].map((x) => (x < 16 ? '0' + x.toString(16) : x.toString(16))).join('');",
    "function f(b) { let s = ''; for (const x of b) { const h = x.toString(16); s += h.length === 1 ? '0' + h : h; } return s; }",
    "function f(b) { let s = ''; for (const x of b) { if (x < 16) s += '0'; s += x.toString(16); } return s; }",
    "function f(b) { let s = ''; for (const x of b) { if (s) s += ':'; s += x.toString(16); } return s; }",
    "function f(b) { let s = ''; for (const x of b) s += (x >> 4).toString(16) + (x & 15).toString(16); return s; }",
    "function f(w) { let s = ''; for (let i = 7; i >= 0; i--) s += (w >>> i * 4 & 0xf).toString(16); return s; }",
    "function f(b) { const o = []; for (const x of b) { o.push(x.toString(16)); o.push(' '); } return o.join(''); }",
    "x = hi.toString(16) + lo.toString(16).padStart(8, '0'); y = '0x' + n.toString(16); z = `${a.toString(16)}:${b.toString(16)}`;",
    "x = Date.now().toString(16) + Math.floor(Math.random() * 1e9).toString(16); y = digits.map((d) => d.toString(16)).join('');",
    "x = a.toString(10) + b.toString(10); y = a.toString('hex') + b.toString('hex');",
    "x = a.toString(16) + (b & 0xff | 0x80).toString(16);",
  ],
});
