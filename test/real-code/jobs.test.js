import { createHash } from "node:crypto";
import zlib from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { beforeAndAfter } from "./before-and-after.js";

function withFixes(spec, modules) {
  const { versions, changed } = beforeAndAfter(spec, modules);
  expect(changed).toBeGreaterThan(0);
  return versions;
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
    const [before, after] = withFixes("@msgpack/msgpack@3.1.3", { msgpack: "src/index.ts" }).map(({ msgpack }) => {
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
    const [before, after] = withFixes("@noble/hashes@2.4.0", modules).map(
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
    const [before, after] = withFixes("mux.js@7.1.0", modules).map(({ mp4, inspector }) => {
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

describe("a package whose correct code looks wrong does the same job after --fix", () => {
  const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

  it("exifr reads EXIF in both orders", async () => {
    const tiffs = [
      "49492a00 08000000 0200 1201 0300 01000000 06000000 0001 0400 01000000 01020000 00000000",
      "4d4d002a 00000008 0002 0112 0003 00000001 00060000 0100 0004 00000001 00000201 00000000",
    ];
    const jpegs = tiffs.map((tiff) =>
      Uint8Array.from(hex(`ffd8 ffe1 002e 457869660000 ${tiff} ffda 0002 ${"00".repeat(16)} ffd9`)),
    );
    for (const { exifr } of beforeAndAfter("exifr@7.1.3", { exifr: "src/bundles/mini.mjs" }).versions) {
      for (const jpeg of jpegs) expect(await exifr.parse(jpeg)).toEqual({ [0x112]: 6, [0x100]: 0x201 });
    }
  });

  it("pako accepts the length of a gzip of over 2 GiB", () => {
    const [zeros, copies] = [Buffer.alloc(2 ** 24), 129];
    const block = zlib.deflateRawSync(zeros, { finishFlush: zlib.constants.Z_FULL_FLUSH });
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(
      Array(copies)
        .fill(zeros)
        .reduce((crc, chunk) => zlib.crc32(chunk, crc), 0),
      0,
    );
    trailer.writeUInt32LE(zeros.length * copies, 4);
    const gzip = Buffer.concat([hex("1f8b0800 00000000 0003"), ...Array(copies).fill(block), hex("0300"), trailer]);
    for (const { pako } of beforeAndAfter("pako@3.0.3", { pako: "dist/pako.mjs" }).versions) {
      const inflate = new pako.Inflate({ chunkSize: 2 ** 20 });
      let length = 0;
      inflate.onData = (chunk) => (length += chunk.length);
      inflate.push(gzip, true);
      expect([inflate.msg, inflate.err, length]).toEqual(["", 0, zeros.length * copies]);
    }
  });

  it("mpegts.js keeps a timestamp of -40", () => {
    const tag = (time, data) =>
      `08 ${(data.length / 2).toString(16).padStart(6, "0")} ${time} 000000 ${data} ${(11 + data.length / 2).toString(16).padStart(8, "0")}`;
    const flv = Uint8Array.from(
      hex(`464c5601 04 00000009 00000000 ${tag("00000000", "af001210")} ${tag("ffffd8ff", "af012100")}`),
    );
    vi.stubGlobal("self", { navigator: { userAgent: "" } });
    onTestFinished(() => vi.unstubAllGlobals());
    for (const { demux } of beforeAndAfter("mpegts.js@1.8.2", { demux: "src/demux/flv-demuxer.js" }).versions) {
      const demuxer = new demux.default(demux.default.probe(flv.buffer), {});
      const times = [];
      demuxer.onError = (_, reason) => expect.unreachable(reason);
      demuxer.onMediaInfo = demuxer.onTrackMetadata = () => {};
      demuxer.onDataAvailable = ({ samples }) => times.push(...samples.map(({ dts }) => dts));
      demuxer.parseChunks(flv.buffer, 0);
      expect(times).toEqual([-40]);
    }
  });

  it("spark-md5 gives the same digests", () => {
    const bytes = noise(1000);
    const expected = createHash("md5").update(bytes).digest("hex");
    for (const { md5 } of beforeAndAfter("spark-md5@3.0.2", { md5: "spark-md5.js" }).versions) {
      expect([md5.ArrayBuffer.hash(bytes.buffer), md5.hashBinary(String.fromCharCode(...bytes))]).toEqual([
        expected,
        expected,
      ]);
    }
  });
});
