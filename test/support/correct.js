import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const CORRECT = join(import.meta.dirname, "../correct");

/** The programs in one folder of test/correct. */
export function correctPrograms(folder) {
  return readdirSync(join(CORRECT, folder)).map((name) => {
    const filename = join(CORRECT, folder, name);
    return { name, filename, code: readFileSync(filename, "utf8") };
  });
}
