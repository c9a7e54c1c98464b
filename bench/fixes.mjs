// What an autofix does to the time of a hot loop.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAndAfter } from "../test/real-code/before-and-after.js";
import { fixSource } from "../test/real-code/lint-source.js";
import { median, print } from "./ratios.mjs";

const LIMIT = 1.1;
const ROUNDS = 31;
const SIZE = 2 ** 20;

const overBytes = (setUp, step, body) =>
  `${setUp} let sum = 0; for (let at = 0; at < ${SIZE - 8}; at += ${step}) { ${body} } return sum;`;
const BYTES = "const b = new Uint8Array(buffer);";
const WORD = "b[at] << 24 | b[at + 1] << 16 | b[at + 2] << 8 | b[at + 3]";

const LOOPS = {
  "an omitted flag, reading": overBytes("const v = new DataView(buffer);", 4, "sum ^= v.getInt32(at);"),
  "an omitted flag, writing": overBytes("const v = new DataView(buffer);", 2, "v.setUint16(at, at);"),
  // Against a constant that it can never equal, the engine would drop the faulty word unread.
  "a negative word": overBytes(BYTES, 4, `const word = ${WORD}; sum ^= word; if (word === 0x80000001) sum++;`),
  "a signed byte": overBytes("const b = new Int8Array(buffer);", 2, "sum ^= b[at] << 8 | b[at + 1];"),
  "a shift by 32": overBytes(BYTES, 2, "sum += (b[at] << 32) + b[at + 1];"),
  "one host-order view": overBytes(
    `const words = new Uint16Array(Uint8Array.from(new Uint8Array(buffer, 0, 64)).buffer);`,
    2,
    "sum += words[at & 31];",
  ),
  "a host-order view on each pass": overBytes(
    "const memory = new ArrayBuffer(64); new Uint8Array(memory).set(new Uint8Array(buffer, 0, 64));",
    64,
    "const words = new Uint16Array(memory, 8, 4); sum += words[0] + words[at & 3];",
  ),
  "a dropped offset": overBytes(
    `const first = (bytes) => new DataView(bytes.buffer).getUint8(0); ${BYTES} exports.first = /** @param {Uint8Array} part */ (part) => new DataView(part.buffer).getUint8(1);`,
    64,
    "sum += exports.first(b) + first(b);",
  ),
};

function cpuTime(job) {
  const start = process.cpuUsage().user;
  for (let pass = 0; pass < 10; pass++) job();
  return process.cpuUsage().user - start;
}

function ratioOf([before, after]) {
  return median(Array.from({ length: ROUNDS }, () => cpuTime(after) / cpuTime(before)));
}

const data = Uint8Array.from({ length: SIZE }, (_, index) => (index * 167 + 13) % 256);
const scratch = mkdtempSync(join(tmpdir(), "endian-bench-"));
const require = createRequire(import.meta.url);

console.log("Time after --fix, against before");
try {
  for (const [index, [name, body]] of Object.entries(LOOPS).entries()) {
    const code = `/** @param {ArrayBuffer} buffer */\nfunction run(buffer) { ${body} }\nexports.run = run;\n`;
    const fixed = fixSource({ code, file: join(scratch, "loop.cjs") });
    const jobs = [code, fixed].map((text, version) => {
      const file = join(scratch, `loop-${index}-${version}.cjs`);
      writeFileSync(file, text);
      const { run } = require(file);
      return () => run(data.buffer);
    });
    if (fixed === code) console.log(`  ${name}: no autofix`);
    else print(name, ratioOf(jobs), LIMIT);
  }
} finally {
  rmSync(scratch, { recursive: true });
}

const numbers = Array.from({ length: 20_000 }, (_, index) => index * 7919 + (index % 2) / 4);
for (const [spec, path, job] of [
  ["spark-md5@3.0.2", "spark-md5.js", (md5) => md5.ArrayBuffer.hash(data.buffer)],
  ["@msgpack/msgpack@3.1.3", "src/index.ts", ({ encode, decode }) => decode(encode(numbers))],
  ["@noble/hashes@2.4.0", "src/sha2.ts", ({ sha256 }) => sha256(data.subarray(0, SIZE / 4))],
]) {
  const { versions, changed } = beforeAndAfter(spec, { library: path });
  if (changed === 0) console.log(`  ${spec}: no autofix`);
  else
    print(
      spec,
      ratioOf(
        versions.map(
          ({ library }) =>
            () =>
              job(library),
        ),
      ),
      LIMIT,
    );
}
