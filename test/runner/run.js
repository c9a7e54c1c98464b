import { spawnSync } from "node:child_process";
import path from "node:path";

export const COMMAND = path.join(import.meta.dirname, "../../dist/endian-layout.cjs");

export function node(workspace, args, executable = process.execPath) {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: "1" };
  return spawnSync(executable, args, { cwd: workspace.root, env, encoding: "utf8", maxBuffer: Infinity });
}

export function command(workspace, args, executable) {
  return node(workspace, [COMMAND, ...args], executable);
}

/** The record of a run, with what the program printed. */
export function recordOf(workspace, args, executable) {
  const { stdout, stderr, status } = command(workspace, ["--format", "json", ...args], executable);
  if (stdout === "") throw new Error(stderr);
  return { ...JSON.parse(stdout).records[0], printed: stderr, status };
}

/** A field in a line: "4+2 uint16 BE width = 1029". */
export function lineOf({ at, length, type, order, bits, stride, name, value }) {
  const kind = [type, order, bits && `from ${bits.from}`, stride && `every ${stride}`].filter(Boolean).join(" ");
  return `${at}+${length} ${kind} ${name} = ${value}`;
}

/** Bytes that each hold their own offset, up to 255. */
export const counting = (length) => Uint8Array.from({ length }, (_, index) => index);
