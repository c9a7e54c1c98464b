import path from "node:path";

/** With forward slashes on every platform. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

export function isWithin(directory: string, file: string): boolean {
  const relative = relativePath(directory, file);
  return relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative);
}

export function displayPath(file: string, base = process.cwd()): string {
  return isWithin(base, file) ? relativePath(base, file) || "." : file;
}

/** The directory itself, then each one above it. */
export function directoriesUpFrom(directory: string): string[] {
  const parent = path.dirname(directory);
  return parent === directory ? [directory] : [directory, ...directoriesUpFrom(parent)];
}
