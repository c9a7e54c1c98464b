import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { createConsumer } from "./consumer.js";

const README = fs.readFileSync(new URL("../../README.md", import.meta.url), "utf8");
const [, SCRIPT, COMMAND, EXCERPT] =
  /^## Run a parser.*?```js\n(.*?)```.*?```sh\nnpx (.*?)\n```.*?```text\n(.*?)```/ms.exec(README);

let consumer;
beforeAll(async () => {
  consumer = await createConsumer({ dev: ["eslint@10", inject("pluginTarball"), "exif-parser@0.1.12"] });
});

test("the README's example prints what the README shows", async () => {
  consumer.write("parse.mjs", SCRIPT);
  fs.copyFileSync(
    new URL("../real-code/parsers/samples/exif.jpg", import.meta.url),
    path.join(consumer.root, "photo.jpg"),
  );
  const { status, stdout, stderr } = await consumer.attempt(...COMMAND.split(" "));

  expect([status, stderr]).toEqual([0, await consumer.node("parse.mjs", "photo.jpg")]);
  const squeezed = (text) => text.replace(/ +/g, " ").replace(/^ /gm, "");
  for (const part of EXCERPT.split("\n…\n")) expect(squeezed(stdout)).toContain(squeezed(part));
});

test("a TypeScript function is called in a project that has no TypeScript", async () => {
  consumer.write(
    "decoder.ts",
    "export function decode(bytes: Uint8Array, port: number) {\n  return port === 2 && { level: (bytes[0] << 8) | bytes[1] };\n}\n",
  );
  const args = ["decoder.ts:1", "--call", "--bytes", "CB F6", "--set", "port=2", "--format", "json"];
  const [{ fields }] = JSON.parse(await consumer.run("endian-layout", ...args)).records;

  expect(fs.existsSync(path.join(consumer.root, "node_modules/typescript"))).toBe(false);
  expect(fields).toMatchObject([{ at: 0, length: 2, name: "level", value: 52214, places: [{ line: 2 }] }]);
});
