const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Programs that grow with `n`, each in a way that a naive analysis would take quadratic or exponential time on. */
export const LARGE_PROGRAMS = {
  "functions in a file": (n) =>
    repeat(
      n,
      (i) =>
        `export function f${i}(b) { const v = new DataView(b.buffer, b.byteOffset); return [v.getUint16(0, true), (b[2] << 24 | b[3] << 16 | b[4] << 8 | b[5]) >>> 0]; }`,
    ),
  "reports in a file": (n) =>
    repeat(
      n,
      (i) => `export const f${i} = (b) => [b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3], new DataView(b).getUint16(0)];`,
    ),
  "accesses to one buffer": (n) =>
    `export function f(v, out) { let at = 0;\n${repeat(n, (i) => `out.x${i} = v.getUint32(at, ${i !== 5}); at += 4; v.setUint16(at, out.y, true); at += 2;`)} }`,
  "accesses to one field": (n) =>
    `export class R { b = new Uint8Array(9); at = 0;\n${repeat(n, (i) => `m${i}() { this.last = this.b[this.at++] << 24 | this.b[this.at++] << 16 | this.b[this.at++] << 8 | this.b[this.at++]; return this.last >>> 0; }`)} }`,
  "views of one buffer": (n) =>
    `export function f(b) {\n${repeat(n, (i) => `use(new Uint32Array(b.buffer, b.byteOffset + ${i * 4}, 1)[0]);`)} }`,
  "chain of variables": (n) =>
    `export function f(b) { const v0 = b[0] << 8 | b[1];\n${repeat(n, (i) => `const v${i + 1} = v${i} << 1 | b[${i}];`)} return v${n}; }`,
  "chain of aliases": (n) =>
    `const a0 = new DataView(b);\n${repeat(n, (i) => `const a${i + 1} = a${i};`)}\nexport const x = a${n}.getUint16(0);`,
  "each value used twice": (n) =>
    `export function f(b) { const v0 = b[0] << 8 | b[1];\n${repeat(n, (i) => `const v${i + 1} = v${i} << 8 | v${i};`)} return 1 << v${n}; }`,
  "writes to one variable": (n) =>
    `export function f(b) { let v = 0;\n${repeat(n, (i) => `if (v < ${i}) v = v << 8 | b[v];`)} return v; }`,
  "cycle of variables": (n) =>
    `let ${Array.from({ length: n }, (_, i) => `v${i}`)};\nexport function f(b) { for (;;) {\n${repeat(n, (i) => `v${i} = v${(i + 1) % n} << 8 | v${(i + 2) % n}[0];`)} } }`,
  "cycle of functions": (n) =>
    repeat(
      n,
      (i) => `function f${i}(b) { return f${(i + 1) % n}(b) << 8 | f${(i + 2) % n}(new Uint32Array(b.buffer)); }`,
    ),
  "functions that share a stack": (n) =>
    `export function compiled(buffer) { var H = new Int32Array(buffer), U = new Uint8Array(buffer), sp = 1024;
      function f0(a, b) { return U[a + b | 0] | 0; }
      ${repeat(
        n,
        (i) =>
          `function f${i + 1}(a, b) { a = a | 0; b = b | 0; var t = 0, x = 0; t = sp - 16 | 0; sp = t; x = f${i >> 1}(a, ${i % 9}) | 0;
            H[t + 4 >> 2] = x << 8 | U[a + b | 0]; x = x | f${Math.floor(i / 3)}(t, ${i % 7}) << 16; sp = t + 16 | 0; return x | 0; }`,
      )}
      return { f: f${n} }; }`,
};

/** Each function calls the one before it twice, so the last makes 2^depth reads. */
export const callTree = (depth) =>
  `function r0(v, p) { return v.getUint16(p, true); }
  ${repeat(depth, (i) => `function r${i + 1}(v, p) { return [r${i}(v, p), r${i}(v, p + 2)]; }`)}`;
