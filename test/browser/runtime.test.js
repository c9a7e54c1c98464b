import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { launchChromium } from "./host.js";

const runtimeFolder = join(import.meta.dirname, "../../runtime");
const SCRIPTS = {
  "/runtime.js": join(runtimeFolder, "dist/index.js"),
  "/compile.js": join(runtimeFolder, "dist/compile.js"),
  "/page.js": join(import.meta.dirname, "page.js"),
};
const STRICT = "default-src 'none'; script-src 'self'";
const POLICIES = { "/strict": STRICT, "/wasm": `${STRICT} 'wasm-unsafe-eval'`, "/eval": `${STRICT} 'unsafe-eval'` };

const server = createServer(({ url }, response) => {
  if (url in SCRIPTS) {
    response.writeHead(200, { "Content-Type": "text/javascript" }).end(readFileSync(SCRIPTS[url]));
  } else if (url in POLICIES) {
    response.writeHead(200, {
      "Content-Type": "text/html",
      "Content-Security-Policy": POLICIES[url],
      // These two make SharedArrayBuffer available.
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end('<!doctype html><script type="module" src="/page.js"></script><body></body>');
  } else {
    response.writeHead(404).end();
  }
});

let browser;

beforeAll(async () => {
  execFileSync(process.execPath, [join(runtimeFolder, "build.mjs")]);
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

it.each([
  ["forbids eval and WebAssembly", "/strict", false, false],
  ["forbids only eval", "/wasm", true, false],
  ["allows both", "/eval", true, true],
])("the runtime works in Chromium under a policy that %s", async (_, path, allowsWebAssembly, allowsEval) => {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  const report = await page.textContent("body");
  expect(errors).toEqual([]);
  expect(JSON.parse(report)).toEqual({
    allowsEval,
    allowsWebAssembly,
    record: { name: "café", tag: { priority: 5, dropEligible: 0, id: 100 }, counts: [1, 3], trailer: -2 },
    arrays: { checked: 220_000, wrong: 0 },
    wrongFloat16Values: 0,
  });
});
