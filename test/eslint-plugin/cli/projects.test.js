import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { parse } from "espree";
import { describe, expect, test } from "vitest";
import { CORRECT } from "../../support/correct.js";
import { createProject, repository } from "./project.js";

const BYTES = Uint8Array.from({ length: 20 }, (_, index) => index + 1);

async function fixed(name) {
  const project = createProject();
  fs.cpSync(path.join(CORRECT, "projects", name), project.root, { recursive: true });
  expect((await project.runHere(["--fix"])).status).toBeLessThan(2);
  return project;
}

function runScript(code, globals = {}) {
  const context = vm.createContext(globals);
  vm.runInContext(code, context);
  return context;
}

describe("after --fix", () => {
  test("page scripts, workers, payload decoders and Deno files import nothing", async () => {
    const project = await fixed("app");
    expect(runScript(project.read("public/legacy.js")).pngWidth(BYTES.buffer)).toBe(0x11121314);
    expect(runScript(project.read("decoders/uplink.js")).decodeUplink({ bytes: [1, 2] }).data.count).toBe(0x0102);
    for (const name of ["public/worker.js", "public/worker-importscripts.js"]) {
      const posted = [];
      const { self } = runScript(project.read(name), {
        self: { postMessage: (n) => posted.push(n) },
        importScripts() {},
      });
      self.onmessage({ data: BYTES.buffer });
      expect(posted).toEqual([0x01020304]);
    }
    expect(project.read("deno/fn.ts")).toContain("getUint32(0, false)");
  });

  test("ES5 stays ES5, and AMD and dual scripts run without a loader", async () => {
    const project = await fixed("es5");
    project.link("eslint-plugin-endian", repository);
    for (const name of ["amd.js", "dual.js", "index.js", "umd-paren.js"]) parse(project.read(name), { ecmaVersion: 5 });
    expect(project.read("index.js")).toContain(
      'var getUint32BE = require("eslint-plugin-endian/runtime").getUint32BE;',
    );
    const size = project.spawn(process.execPath, [
      "-p",
      'require("./index.js").size(Uint8Array.of(0, 0, 1, 2).buffer)',
    ]);
    expect(size.stdout).toBe("258\n");
    expect(runScript(project.read("umd-paren.js")).size(BYTES.buffer)).toBe(0x01020304);
    expect(runScript(project.read("dual.js")).decodeUplink({ bytes: [1, 2] }).data.count).toBe(0x0102);
    expect(project.read("amd.js")).not.toContain("endian");
  });

  test("a workspace does not import what only its root lists", async () => {
    expect((await fixed("monorepo")).read("packages/lib/index.js")).toContain("getUint32(0, false)");
  });

  test("a global TypeScript script stays global", async () => {
    expect((await fixed("global-script")).read("a.ts")).toMatch(/^function pngWidth.*getUint32\(16, false\)/);
  });

  test("values of imported types are left alone", async () => {
    const project = await fixed("imported-types");
    for (const name of fs.readdirSync(project.root))
      expect(project.read(name)).toBe(fs.readFileSync(path.join(CORRECT, "projects/imported-types", name), "utf8"));
  });
});
