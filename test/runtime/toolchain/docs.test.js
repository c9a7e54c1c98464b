import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";

const root = join(import.meta.dirname, "../../..");
const quotedUrl = (name) => JSON.stringify(pathToFileURL(join(root, "runtime/dist", name)).href);

// In the docs, `expression; // => value` states a result, and `expression; // SomeError: message` an error.
function withAssertions(example) {
  return example
    .replace('"endian-runtime"', quotedUrl("index.js"))
    .replace('"endian-runtime/compile"', quotedUrl("compile.js"))
    .replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2);")
    .replace(
      /^(.+); \/\/ (\w+Error): (.+)$/gm,
      (_, code, type, message) => `assert.throws(() => ${code}, new ${type}(${JSON.stringify(message)}));`,
    );
}

describe.each(["docs/runtime.md", "docs/records.md", "runtime/README.md"])("the examples in %s", (page) => {
  const examples = [...readFileSync(join(root, page), "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(
    (match) => match[1],
  );

  it.each(examples.map((example, index) => [index + 1, withAssertions(example)]))("number %i holds", (_, program) => {
    expect(program).toContain("assert.");
    const input = `import assert from "node:assert/strict";\n${program}`;
    const { stderr, status } = spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" });
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  });
});
