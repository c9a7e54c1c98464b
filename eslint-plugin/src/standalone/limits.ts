const MEBIBYTE = 1024 * 1024;

/** The bins skip larger files: ESLint holds a whole syntax tree, which takes over a hundred times the file's size. */
export const MAX_FILE_BYTES = 8 * MEBIBYTE;

/** Says why a file of this size is skipped, or gives undefined for one within the limit. */
export function describeOversize(byteLength: number): string | undefined {
  if (byteLength <= MAX_FILE_BYTES) return undefined;
  const size = Math.ceil((byteLength / MEBIBYTE) * 10) / 10;
  return `Not checked: the file is ${size.toFixed(1)} MiB, and the limit is ${MAX_FILE_BYTES / MEBIBYTE} MiB.`;
}
