const MEBIBYTE = 1024 * 1024;

/** The bins skip larger files: linting minified code takes nearly 400 times its size in memory. */
export const MAX_FILE_BYTES = 5 * MEBIBYTE;

/** Says why a file of this size is skipped, or gives undefined for one within the limit. */
export function describeOversize(byteLength: number): string | undefined {
  if (byteLength <= MAX_FILE_BYTES) return undefined;
  const size = Math.ceil((byteLength / MEBIBYTE) * 10) / 10;
  return `Not checked: the file is ${size.toFixed(1)} MiB, and the limit is ${MAX_FILE_BYTES / MEBIBYTE} MiB.`;
}
