import fs from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { vendoredFileAt } from "../../../eslint-plugin/src/fixes/vendored-file.ts";

export const helpersIn = (project, copy) => vendoredFileAt(project.path(copy)).helpers.toSorted();

/** What `endian-lint --vendor` of version 0.1.0 wrote, byte for byte. */
export const releasedCopy = (extension) =>
  brotliDecompressSync(fs.readFileSync(new URL(`released/endian.${extension}.br`, import.meta.url))).toString();
