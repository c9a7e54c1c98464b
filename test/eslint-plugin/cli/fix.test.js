import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { bin, CLEAN, createProject, FIXED, HAZARD, omittedOrder } from "./project.js";

const notFixed = (cause) => [{ fatal: true, message: expect.stringContaining(cause) }, omittedOrder(1)];

test("fixes, says so, and then has nothing to do", async () => {
  const project = createProject({ "a.js": HAZARD.repeat(30), "b.js": CLEAN });
  const inodes = () => ["a.js", "b.js"].map((name) => fs.statSync(project.path(name)).ino);
  const [, untouched] = inodes();
  expect(await project.runHere(["--fix"])).toMatchObject({
    status: 0,
    stdout: "Fixed 30 hazards in 1 file. No hazards left in 2 files.\n",
  });
  expect(project.read("a.js")).toBe(FIXED.repeat(30));
  const [rewritten] = inodes();
  expect((await project.runHere(["--fix"])).stdout).toBe("No hazards in 2 files.\n");
  expect(inodes()).toEqual([rewritten, untouched]);
});

describe("encodings", () => {
  const utf16le = (text) => Buffer.from(text, "utf16le");
  const comment = "// größe € 😀\r\n";

  test.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", (text) => utf16le(`\uFEFF${text}`)],
    ["UTF-16BE", (text) => utf16le(`\uFEFF${text}`).swap16()],
  ])("%s is fixed in its own encoding", async (_, encode) => {
    const project = createProject({ "a.js": encode(comment + HAZARD) });
    expect((await project.runHere(["--fix"])).status).toBe(0);
    expect(project.bytes("a.js")).toEqual(encode(comment + FIXED));
  });

  test("Latin-1 is checked, but left untouched", async () => {
    const bytes = Buffer.from(`${HAZARD}// größe\n`, "latin1");
    const project = createProject({ "a.js": bytes });
    expect((await project.checkHere()).files["a.js"]).toMatchObject([omittedOrder(1)]);
    expect(await project.checkHere(["--fix"])).toMatchObject({
      status: 2,
      files: { "a.js": notFixed("line 2 is not UTF-8, but Latin-1") },
    });
    expect(project.bytes("a.js")).toEqual(bytes);
  });

  test("what cannot be read as source is named and left untouched", async () => {
    const files = {
      "utf32.js": Buffer.from("fffe000061000000", "hex"),
      "unmarked.js": utf16le(HAZARD),
      "cut.js": utf16le(`\uFEFF${HAZARD}`).subarray(0, -1),
      "video.ts": Buffer.concat([Buffer.from("47400010", "hex"), Buffer.alloc(184, 0xff)]),
      "shift-jis.js": Buffer.from('x = y << "\x95\x5c";', "latin1"),
    };
    const project = createProject(files);
    expect((await project.checkHere(["--fix"])).files).toMatchObject({
      "utf32.js": [{ fatal: true, message: expect.stringContaining("UTF-32") }],
      "unmarked.js": [{ fatal: true, message: expect.stringContaining("UTF-16 without a byte-order mark") }],
      "cut.js": [{ message: expect.stringContaining("damaged") }, { fatal: true }],
      "video.ts": [{ severity: 1, message: "Not checked: the file is binary." }],
      "shift-jis.js": [{ message: expect.stringContaining("line 1 is not UTF-8") }, { fatal: true }],
    });
    for (const [name, bytes] of Object.entries(files)) expect(project.bytes(name)).toEqual(bytes);
  });
});

describe("the file itself", () => {
  test("keeps its mode, its owner and the symlink to it", async () => {
    const project = createProject({ "lib/real.js": HAZARD });
    const real = project.path("lib/real.js");
    fs.symlinkSync("lib/real.js", project.path("link.js"));
    if (process.getuid() === 0) fs.chownSync(real, 1234, 5678);
    fs.chmodSync(real, 0o2773);
    const { mode, uid, gid } = fs.statSync(real);
    expect((await project.runHere(["--fix", "link.js"])).status).toBe(0);
    expect(project.read("lib/real.js")).toBe(FIXED);
    expect(fs.readlinkSync(project.path("link.js"))).toBe("lib/real.js");
    expect(fs.statSync(real)).toMatchObject({ mode, uid, gid });
  });

  test.each([
    ["read-only", (file) => fs.chmodSync(file, 0o444)],
    ["hard links", (file) => fs.linkSync(file, `${file}.other`)],
  ])("is left alone: %s", async (cause, prepare) => {
    const project = createProject({ "a.js": HAZARD, "b.js": HAZARD });
    prepare(project.path("a.js"));
    expect(await project.checkHere(["--fix"])).toMatchObject({
      status: 2,
      files: { "a.js": notFixed(cause), "b.js": [] },
    });
    expect([project.read("a.js"), project.read("b.js")]).toEqual([HAZARD, FIXED]);
  });

  test("stays whole when the system refuses a write part of the way through", () => {
    const code = HAZARD + CLEAN.repeat(500);
    const project = createProject({ "a.js": code });
    const limited = ["-c", 'ulimit -f 2; exec "$0" "$1" --fix', process.execPath, bin];
    expect(project.spawn("sh", limited)).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("Not fixed: file too large."),
    });
    expect(project.read("a.js")).toBe(code);
    expect(fs.readdirSync(project.root)).toEqual(["a.js"]);
  });

  test("stays whole when the process is killed during the write", () => {
    const project = createProject({ "a.js": HAZARD });
    const preload = `
      import fs from "node:fs";
      const { writeFileSync } = fs;
      fs.writeFileSync = (file, bytes) => {
        writeFileSync(file, bytes.subarray(0, 10));
        process.kill(process.pid, "SIGKILL");
      };`;
    expect(project.run(["--fix"], { preload }).signal).toBe("SIGKILL");
    expect(project.read("a.js")).toBe(HAZARD);
  });

  test("keeps an edit that was saved while it was being checked", () => {
    const project = createProject({ "a.js": HAZARD });
    const preload = `
      import fs from "node:fs";
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        const contents = readFileSync(file, ...rest);
        if (file === ${JSON.stringify(project.path("a.js"))}) fs.writeFileSync(file, "edited");
        return contents;
      };`;
    expect(project.check(["--fix"], { preload }).files["a.js"]).toMatchObject(notFixed("changed while"));
    expect(project.read("a.js")).toBe("edited");
  });
});

describe("the runtime import", () => {
  const code = "export function size(buffer) {\n  const view = new DataView(buffer);\n  return view.getUint32(0);\n}\n";

  async function fix(manifest, args = []) {
    const project = createProject({ "package.json": manifest, "a.mjs": code, "b.mjs": code });
    const { status, stderr } = await project.runHere(["--fix", ...args]);
    expect(status).toBe(0);
    return { stderr, fixed: project.read("a.mjs") };
  }

  test("from a dev dependency is pointed out once", async () => {
    const { stderr, fixed } = await fix({ devDependencies: { "eslint-plugin-endian": "*" } });
    expect(fixed).toContain('from "eslint-plugin-endian/runtime"');
    expect(stderr).toMatch(
      /^endian-lint: Fixes now import "eslint-plugin-endian\/runtime", which is a dev dependency.*\n$/,
    );
  });

  test("from a dependency needs no comment", async () => {
    expect(await fix({ dependencies: { "endian-runtime": "*" } })).toEqual({
      stderr: "",
      fixed: expect.stringContaining('from "endian-runtime"'),
    });
  });

  test.each([
    ["#bytes", 'from "#bytes"'],
    ["none", "view.getUint32(0, false)"],
  ])("follows --runtime %s", async (runtime, expected) => {
    const result = await fix({ devDependencies: { "eslint-plugin-endian": "*" } }, ["--runtime", runtime]);
    expect(result).toEqual({ stderr: "", fixed: expect.stringContaining(expected) });
  });
});
