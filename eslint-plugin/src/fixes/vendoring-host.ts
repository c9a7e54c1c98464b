import type { VendoredFile } from "./vendored-file";

/** The setting by which `endian-lint` and the language server say that they add to a copy what a fix imports from it. */
export const VENDORING_SETTING = "endian/vendoring";

export interface VendoringHost {
  /** The helpers that it can add to this copy. */
  addable(copy: VendoredFile): readonly string[];
  /** Where the user runs commands, if that is not ESLint's working directory. */
  cwd?: string;
}

export function vendoringHostOf(settings: Record<string, unknown>): VendoringHost | undefined {
  const host = settings[VENDORING_SETTING] as Partial<VendoringHost> | undefined;
  return typeof host?.addable === "function" ? (host as VendoringHost) : undefined;
}
