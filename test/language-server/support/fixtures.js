import { onTestFinished } from "vitest";
import { Editor } from "./editor.js";
import { Workspace } from "./workspace.js";

/** One problem, from `explicit-byte-order`. */
export const OMITTED_ORDER = `export function width(buffer) {
  const view = new DataView(buffer);
  return view.getUint16(0);
}
`;

/** One problem, from `no-shift-overflow`, which has an automatic fix. */
export const NEGATIVE_LENGTH = `export function length(buffer) {
  const bytes = new Uint8Array(buffer);
  return (bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3];
}
`;

export const MANIFEST_WITH_RUNTIME = JSON.stringify({ type: "module", dependencies: { "endian-runtime": "*" } });

export async function editorForTest(settings) {
  const editor = await Editor.start(settings);
  onTestFinished(() => editor.stop());
  return editor;
}

export function workspaceForTest(files) {
  const workspace = new Workspace(files);
  onTestFinished(() => workspace.remove());
  return workspace;
}

export function codesOf(diagnostics) {
  return diagnostics.map(({ code }) => code);
}
