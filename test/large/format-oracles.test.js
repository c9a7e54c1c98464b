import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { Mp4 } from "../../examples/formats/mp4-format.js";
import { Block, PACKET } from "../../examples/formats/pcapng-format.js";
import { FORMATS } from "../runtime/support/formats.js";

const scratch = mkdtempSync(join(tmpdir(), "endian-oracles-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
const example = (script, ...args) => run(process.execPath, join(FORMATS, script), ...args);
const sample = (name) => readFileSync(join(FORMATS, name));

function saved(name, ...parts) {
  writeFileSync(join(scratch, name), Buffer.concat(parts));
  return join(scratch, name);
}

describe("pcapng.js and tshark", () => {
  const fields = ["time_epoch", "cap_len", "len", "comment"].flatMap((name) => ["-e", `frame.${name}`]);

  it("agree on sections of both orders, and on a packet whose lengths were computed", () => {
    const options = [{ code: 1, value: Buffer.from("added") }];
    const body = { interfaceId: 0, timeHigh: 1, timeLow: 2, originalLength: 99, data: new Uint8Array(17), options };
    const added = (order) => Block.withOrder(order).encode({ type: PACKET, body });
    const file = saved("both.pcapng", sample("little.pcapng"), added("LE"), sample("big.pcapng"), added("BE"));
    const listed = example("pcapng.js", file);
    expect(listed.trim().split("\n")).toHaveLength(10);
    expect(listed).toBe(run("tshark", "-n", "-r", file, "-T", "fields", ...fields));
  });
});

describe("mp4.js and ffprobe", () => {
  function probe(file) {
    const options = ["-v", "error", "-ignore_editlist", "1", "-of", "json"];
    const shown = JSON.parse(run("ffprobe", ...options, "-show_format", "-show_streams", "-show_packets", file));
    const tracks = shown.streams.map((stream) => ({
      handler: { video: "vide", audio: "soun" }[stream.codec_type],
      codec: stream.codec_tag_string,
      width: stream.width,
      height: stream.height,
      timescale: Number(stream.time_base.split("/")[1]),
      duration: stream.duration_ts,
      samples: Number(stream.nb_frames),
      bytes: shown.packets.reduce(
        (sum, { stream_index, size }) => sum + (stream_index === stream.index ? +size : 0),
        0,
      ),
    }));
    return { brand: shown.format.tags.major_brand, tracks };
  }

  it("agree on a clip", () => {
    const file = join(FORMATS, "clip.mp4");
    expect(JSON.parse(example("mp4.js", file))).toEqual(probe(file));
  });

  it.each([
    ["a computed size", undefined],
    ["a size of 64 bits", 1],
    ["a size that stands for the rest", 0],
  ])("agree on a clip whose last box has grown, and has %s", (_, size) => {
    const boxes = Mp4.read(sample("clip.mp4"));
    const { type, content } = boxes.pop();
    const grown = { size, type, content: [{ type: "free", content: new Uint8Array(5) }, ...content] };
    const file = saved("grown.mp4", Mp4.encode([...boxes, grown]));
    expect(probe(file).tracks).toHaveLength(2);
    expect(JSON.parse(example("mp4.js", file))).toEqual(probe(file));
  });
});
