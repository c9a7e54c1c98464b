import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, it } from "vitest";

export const FORMATS = join(import.meta.dirname, "../../../examples/formats");

const images = join(import.meta.dirname, "../../../docs/images");

/** `run(script, args)` returns what the script printed, and throws its error output. */
export function testFormats(run) {
  const scratch = mkdtempSync(join(tmpdir(), "endian-formats-"));
  afterAll(() => rmSync(scratch, { recursive: true }));
  const [png, copy] = [join(FORMATS, "png.js"), join(scratch, "copy.png")];
  const screenshot = join(
    images,
    readdirSync(images).find((name) => name.endsWith(".png")),
  );
  const original = readFileSync(screenshot);

  it("png.js lists the chunks of a real image, and writes it back byte for byte", () => {
    const lines = run(png, [screenshot, copy]).trim().split("\n");
    assert.equal(lines[0], `IHDR ${original.readUInt32BE(16)} x ${original.readUInt32BE(20)}, 8 bits a sample`);
    assert.equal(lines.at(-1), "IEND 0 bytes");
    assert.ok(readFileSync(copy).equals(original));
  });

  it("png.js adds a chunk", () => {
    run(png, [screenshot, copy, "café"]);
    assert.equal(run(png, [copy]).split("\n")[1], 'tEXt {"keyword":"Comment","text":"café"}');
  });

  it("png.js says where a file is cut short", () => {
    writeFileSync(copy, original.subarray(0, 20));
    assert.throws(() => run(png, [copy]), /Field chunks\[0\].data: Out of range: offset 16, size 13, length 20/);
  });

  it.each(["little", "big"])("pcapng.js streams %s.pcapng, and writes it in either order", (name) => {
    const input = join(FORMATS, `${name}.pcapng`);
    for (const [order, expected] of [
      ["LE", "little"],
      ["BE", "big"],
    ]) {
      const output = join(scratch, `${name}-${order}.pcapng`);
      const lines = run(join(FORMATS, "pcapng.js"), [input, output, order]).split("\n");
      assert.deepEqual([lines.length, lines[1]], [5, "1704164645.250000000\t61\t61\tcafé"]);
      assert.ok(readFileSync(output).equals(readFileSync(join(FORMATS, `${expected}.pcapng`))));
    }
  });

  it("mp4.js reads a clip that FFmpeg made, and writes it back byte for byte", () => {
    const [input, output] = [join(FORMATS, "clip.mp4"), join(scratch, "clip.mp4")];
    const [video, audio] = JSON.parse(run(join(FORMATS, "mp4.js"), [input, output])).tracks;
    assert.deepEqual([video.width, video.height, video.samples, audio.timescale], [48, 32, 5, 8000]);
    assert.ok(readFileSync(output).equals(readFileSync(input)));
  });

  it.each([
    ["big32.elf", "BE"],
    ["little64.elf", "LE"],
  ])("elf.js reads %s, which objcopy made", (sample, expectedOrder) => {
    const { order, sections, symbols } = JSON.parse(run(join(FORMATS, "elf.js"), [join(FORMATS, sample)]));
    assert.equal(order, expectedOrder);
    assert.deepEqual(
      sections.map(({ name }) => name),
      ["", ".data", ".symtab", ".strtab", ".shstrtab"],
    );
    assert.equal(Number(symbols.find(({ name }) => name === "_binary_greeting_size").value), 5);
  });
}
