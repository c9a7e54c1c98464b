import { execFileSync, execSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const root = join(import.meta.dirname, "../..");
const project = mkdtempSync(join(tmpdir(), "endian-runtime-"));
const installed = join(project, "node_modules/endian-runtime");
const inProject = { cwd: project, encoding: "utf8" };

beforeAll(() => {
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  execSync(`npm pack --loglevel=error --pack-destination "${project}"`, { cwd: join(root, "runtime") });
  const tarball = readdirSync(project).find((name) => name.endsWith(".tgz"));
  execSync(`npm install --offline --no-audit --no-fund ./${tarball}`, inProject);
});

afterAll(() => rmSync(project, { recursive: true }));

describe("endian-runtime, packed and installed alone", () => {
  it("holds the build, the README and the licence, and passes publint", async () => {
    expect(readdirSync(installed).sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
    expect((await publint({ pkgDir: installed, pack: false })).messages).toEqual([]);
  });

  it.each([
    ["module", 'import { readUint16BE } from "endian-runtime"; import "endian-runtime/compile";'],
    ["commonjs", 'const { readUint16BE } = require("endian-runtime"); require("endian-runtime/compile");'],
  ])("loads as %s", (type, load) => {
    const code = `${load} process.stdout.write(String(readUint16BE(Uint8Array.of(1, 2))));`;
    expect(execFileSync(process.execPath, [`--input-type=${type}`, "-e", code], inProject)).toBe("258");
  });

  it("has the promised types through import and require", () => {
    const files = ["usage", "records", "formats"].flatMap((name) => [`${name}.mts`, `${name}.cts`]);
    for (const name of files) {
      copyFileSync(join(import.meta.dirname, "../runtime/fixtures", `${parse(name).name}.ts`), join(project, name));
    }
    const options = [
      "--noEmit",
      "--declaration",
      "--strict",
      "--module",
      "node16",
      "--target",
      "es2022",
      "--lib",
      "es2024,dom",
    ];
    const compiler = join(root, "node_modules/typescript/lib/tsc.js");
    const { stdout, status } = spawnSync(process.execPath, [compiler, ...options, ...files], inProject);
    expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  });
});
