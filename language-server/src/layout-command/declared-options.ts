import { existsSync } from "node:fs";
import { ABI_NAMES, isAbiName } from "../../../eslint-plugin/src/c-reader/abis";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import type { Settings } from "../../../eslint-plugin/src/declarations/index";

export const DECLARED_FLAGS = { order: { type: "string" }, abi: { type: "string" } } as const;

/** A struct that a file declares. */
export interface DeclaredTarget extends Settings {
  file: string;
  name: string;
}

/** Undefined where the target is code, and no `<file>#<name>`. */
export function declaredTargetOf(target: string, flags: { order?: string; abi?: string }): DeclaredTarget | undefined {
  const [, file, name] = (!existsSync(target) && /^(.+)#([\w$]+)$/s.exec(target)) || [];
  if (file === undefined || name === undefined) {
    if (/\.(?:h|hh|hpp|c|cpp|ino)#?$/i.test(target))
      throw new UsageError(`Name the struct too, as in ${target.replace(/#$/, "")}#header_t.`);
    if (flags.order ?? flags.abi) throw new UsageError("--order and --abi go with <header>#<struct>.");
    return undefined;
  }
  const [order, abi] = [flags.order?.toUpperCase(), flags.abi?.toLowerCase()];
  if (order !== undefined && order !== "LE" && order !== "BE")
    throw new UsageError(`"${flags.order}" is not a byte order. Choose LE or BE.`);
  if (abi !== undefined && !isAbiName(abi))
    throw new UsageError(`"${flags.abi}" is not an ABI. Choose from ${ABI_NAMES}.`);
  return { file, name, order, abi };
}
