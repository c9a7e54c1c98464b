import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { writeFixedCopy } from "./lint-source.js";
import { folderOf } from "./packages.js";

const scratch = mkdtempSync(join(tmpdir(), "endian-jobs-"));
const require = createRequire(import.meta.url);

afterAll(() => rmSync(scratch, { recursive: true }));

/** Bundles some modules of a package, as published and after `--fix`. */
function beforeAndAfter(spec, modules) {
  const fixed = mkdtempSync(join(scratch, "fixed-"));
  expect(writeFixedCopy(spec, fixed)).toBeGreaterThan(0);
  return [folderOf(spec), fixed].map((folder, index) => {
    const outfile = join(fixed, `bundle-${index}.cjs`);
    const contents = Object.entries(modules)
      .map(([name, path]) => `exports.${name} = require("./${path}");`)
      .join("\n");
    const alias = { "global/window": join(import.meta.dirname, "window.cjs") };
    buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      platform: "node",
      outfile,
      alias,
      tsconfigRaw: {},
      logLevel: "error",
    });
    return require(outfile);
  });
}

const noise = (length) => Uint8Array.from({ length }, (_, index) => (index * 167 + 13) % 256);

describe("a fixed package does the same job", () => {
  it("@msgpack/msgpack encodes and decodes every kind of value", () => {
    const sizes = [0, 1, 7, 8, 15, 16, 31, 32, 40, 52].map((bits) => 2 ** bits);
    const value = {
      integers: sizes.flatMap((size) => [size, size - 1, -size, -size - 1]),
      floats: [0.1, -1e300],
      dates: [0, 1e12 + 123, 2 ** 34 * 1000, -5e12].map((time) => new Date(time)),
      text: "é".repeat(40_000),
      list: Array.from({ length: 70_000 }, (_, index) => index),
      bytes: noise(70_000),
    };
    const [before, after] = beforeAndAfter("@msgpack/msgpack@3.1.3", { msgpack: "src/index.ts" }).map(({ msgpack }) => {
      const encoded = msgpack.encode(value);
      const wide = msgpack.encode([2n ** 63n, -(2n ** 62n), 1.5], { useBigInt64: true, forceFloat32: true });
      return [
        Buffer.from(encoded).toString("hex"),
        msgpack.decode(encoded),
        msgpack.decode(wide, { useBigInt64: true }),
      ];
    });
    expect(after).toEqual(before);
    expect(after[1]).toEqual(value);
  });

  it("@noble/hashes gives the same digests", () => {
    const modules = Object.fromEntries(
      ["sha2", "sha3", "blake1", "blake2", "blake3", "legacy", "pbkdf2"].map((name) => [name, `src/${name}.ts`]),
    );
    const [before, after] = beforeAndAfter("@noble/hashes@2.4.0", modules).map(
      ({ sha2, sha3, blake1, blake2, blake3, legacy, pbkdf2 }) => {
        const hashes = [
          sha2.sha256,
          sha2.sha512,
          sha3.sha3_256,
          blake1.blake256,
          blake1.blake512,
          blake2.blake2s,
          blake2.blake2b,
          blake3.blake3,
          legacy.md5,
          legacy.sha1,
        ];
        const digests = hashes.flatMap((hash) => [0, 3, 1000].map((length) => hash(noise(length + 1).subarray(1))));
        return [...digests, pbkdf2.pbkdf2(sha2.sha256, "password", "salt", { c: 3, dkLen: 70 })];
      },
    );
    expect(after).toEqual(before);
    expect(Buffer.from(after[0]).toString("hex")).toMatch(/^e3b0c44298fc1c14/);
  });

  it("mux.js turns AAC into MP4 and inspects it", () => {
    const frame = (index) => [
      0xff,
      0xf1,
      0x50,
      0x80,
      0x0d,
      0x7f,
      0xfc,
      ...noise(100).map((byte) => (byte + index) % 200),
    ];
    const owner = [...Buffer.from("com.apple.streaming.transportStreamTimestamp\0"), 0, 0, 0, 0, 0, 1, 0x5f, 0x90];
    const tag = [
      ...Buffer.from("ID3"),
      4,
      0,
      0,
      0,
      0,
      0,
      owner.length + 10,
      ...Buffer.from("PRIV"),
      0,
      0,
      0,
      owner.length,
      0,
      0,
      ...owner,
    ];
    const stream = Uint8Array.from([...tag, ...Array.from({ length: 50 }, (_, index) => frame(index)).flat()]);
    const modules = { mp4: "lib/mp4/index.js", inspector: "lib/tools/mp4-inspector.js" };
    const [before, after] = beforeAndAfter("mux.js@7.1.0", modules).map(({ mp4, inspector }) => {
      const transmuxer = new mp4.Transmuxer();
      const segments = [];
      transmuxer.on("data", ({ initSegment, data }) => segments.push(initSegment, data));
      transmuxer.push(stream);
      transmuxer.flush();
      return {
        segments,
        boxes: segments.map((segment) => inspector.inspect(segment)),
        timescale: mp4.probe.timescale(segments[0]),
      };
    });
    expect(after).toEqual(before);
    expect(after.boxes.flat().map(({ type }) => type)).toEqual(["ftyp", "moov", "moof", "mdat"]);
  });
});
