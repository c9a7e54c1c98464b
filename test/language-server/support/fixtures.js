import { afterAll, afterEach, beforeAll, onTestFinished } from "vitest";
import { Editor } from "./editor.js";
import { Workspace } from "./workspace.js";

/** One problem, from `explicit-byte-order`. */
export const OMITTED_ORDER = `export function width(buffer) {
  const view = new DataView(buffer);
  return view.getUint16(0);
}
`;

/** One problem, from `no-shift-overflow`, which has an automatic fix since a size cannot be negative. */
export const NEGATIVE_LENGTH = `export function length(buffer) {
  const bytes = new Uint8Array(buffer);
  return new ArrayBuffer((bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3]);
}
`;

/** One problem, from `no-host-order-view`, whose remedies need the runtime. */
export const HOST_ORDER = `export async function samples(response) {
  return new Int16Array(await response.arrayBuffer());
}
`;

/** Beside a little-endian read, the order is a matter of intent, so there are suggestions and no fix. */
export const MIXED_ORDER = OMITTED_ORDER.replace("(0)", "(0) + view.getUint16(2, true)");

/** Two reads through a reader class, and two through an offset variable. */
export const CURSOR = `class Reader {
  constructor(buffer) { this.view = new DataView(buffer); this.at = 0; }
  word() { const value = this.view.getUint32(this.at, true); this.at += 4; return value; }
}
export function entry(buffer) {
  const reader = new Reader(buffer);
  const id = reader.word();
  const size = reader.word();
  return { id, size };
}
export function pair(buffer) {
  const view = new DataView(buffer);
  let at = 20;
  const x = view.getUint16(at, true);
  at += 2;
  const y = view.getUint16(at, true);
  return { x, y };
}
`;

export const BOTH = OMITTED_ORDER + NEGATIVE_LENGTH;
export const BOTH_RULES = ["endian/explicit-byte-order", "endian/no-shift-overflow"];
export const SHIFT_ONLY = `{ plugins: { endian }, rules: { "endian/no-shift-overflow": "warn" } }`;

export function configOf(entries, prelude = "") {
  return `import endian from "eslint-plugin-endian";\n${prelude}\nexport default [${entries}];`;
}

export const MANIFEST_WITH_RUNTIME = JSON.stringify({ type: "module", dependencies: { "endian-runtime": "*" } });

export async function editorForTest(settings) {
  const editor = await Editor.start(settings);
  onTestFinished(() => editor.stop());
  return editor;
}

/** One server for all the tests of a file. `shared.editor` is set once they run. */
export function shareEditor(settings) {
  const shared = {};
  beforeAll(async () => {
    shared.editor = await Editor.start(settings);
  });
  afterEach(() => shared.editor.reset());
  afterAll(() => shared.editor.stop());
  return shared;
}

/** A project with the plugin installed. `check` opens a file, and gives the codes of its diagnostics. */
export function projectForTest(editor, files, packages = []) {
  const workspace = workspaceForTest(files).install("eslint-plugin-endian", ...packages);
  const open = (name, text = BOTH, languageId = "javascript") => editor.open(workspace.uri(name), text, languageId);
  const check = async (...file) => codesOf(await editor.diagnostics(await open(...file)));
  return { workspace, editor, open, check };
}

export function workspaceForTest(files) {
  const workspace = new Workspace(files);
  onTestFinished(() => workspace.remove());
  return workspace;
}

export function codesOf(diagnostics) {
  return diagnostics.map(({ code }) => code);
}
