// Work on a file is held at a gate, which opens only once another file has had its answer.
import { describe, expect, test } from "vitest";
import {
  BOTH,
  configOf,
  CURSOR,
  editorForTest,
  OMITTED_ORDER,
  projectForTest,
  SHIFT_ONLY,
  workspaceForTest,
} from "../language-server/support/fixtures.js";

/** Loaded into each of the server's processes. It blocks the one that is given a message with the words in `gate`. */
const GATEKEEPER = `const fs = require("node:fs");
const gate = __dirname + "/gate";
const emit = process.emit;
process.emit = function (event, message) {
  const words = event === "message" && fs.existsSync(gate) && fs.readFileSync(gate, "utf8");
  const json = words && JSON.stringify(message);
  if (words && message.method !== "noteUnsaved" && words.split(" ").every((word) => json.includes(word))) {
    fs.writeSync(1, "held " + process.pid + "\\n");
    while (fs.readFileSync(gate, "utf8")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  return emit.apply(this, arguments);
};`;

async function gatedProject(files) {
  const gates = workspaceForTest({ "gatekeeper.cjs": GATEKEEPER });
  const editor = await editorForTest({ nodeOptions: ["--require", gates.path("gatekeeper.cjs")] });
  const held = async () => {
    const { message } = await editor.waitFor("window/logMessage", ({ message }) => message.startsWith("held "));
    editor.received = [];
    return Number(message.slice("held ".length));
  };
  return { ...projectForTest(editor, files), held, holdAt: (words) => gates.write("gate", words) };
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe.each([
  ["with a config", { "eslint.config.mjs": configOf(SHIFT_ONLY) }],
  ["with none", {}],
])("%s", (_, files) => {
  test.each([
    ["linting", '"check"', (editor, uri) => editor.diagnostics(uri)],
    ["hints", '"hints"', (editor, uri) => editor.hints(uri)],
    ["layout", '"layout"', async (editor, uri) => (await editor.layout(uri)).records],
  ])("one file's %s does not hold up a hover in another", async (_, word, request) => {
    const { editor, open, held, holdAt } = await gatedProject(files);
    const quick = await open("quick.js", OMITTED_ORDER);
    const before = await editor.hover(quick, "getUint16");
    holdAt(`slow.js ${word}`);
    const order = [];
    const slow = request(editor, await open("slow.js", BOTH + CURSOR)).finally(() => order.push("slow"));
    await held();

    expect(await editor.hover(quick, "getUint16")).toEqual(before);
    order.push("hover");
    holdAt("");
    expect(await slow).not.toEqual([]);
    expect(order).toEqual(["hover", "slow"]);
  });
});

test("several slow files hold up neither the diagnostics nor the hover of one that is opened after them", async () => {
  const { editor, open, held, holdAt } = await gatedProject();
  holdAt('slow- "check"');
  const pulls = [];
  for (const name of ["slow-1.js", "slow-2.js", "slow-3.js"]) {
    expect(await editor.diagnostics(await open(`before${pulls.length}.js`))).toHaveLength(2);
    pulls.push(editor.diagnostics(await open(name)));
    await held();
  }
  expect((await editor.hover(await open("quick.js"), "getUint16")).contents.value).toContain("uint16");
  holdAt("");
  expect((await Promise.all(pulls)).map(({ length }) => length)).toEqual([2, 2, 2]);
});

test("closing a file ends the work on it, and the other files go on", async () => {
  const { editor, open, held, holdAt } = await gatedProject();
  const quick = await open("quick.js");
  await editor.diagnostics(quick);
  holdAt('slow.js "check"');
  const slow = await open("slow.js");
  const pull = editor.diagnostics(slow);
  const pid = await held();
  await editor.close(slow);
  expect(await pull).toEqual([]);
  await expect.poll(() => isRunning(pid), { timeout: 60_000 }).toBe(false);
  expect((await editor.hover(quick, "getUint16")).contents.value).toContain("uint16");
});
