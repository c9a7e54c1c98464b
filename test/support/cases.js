import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../cases/", import.meta.url);

/** Small programs with a bug (`bad`) and mended (`good`), and a call with its wrong and right results. */
export const CASES = readdirSync(root).map((name) => {
  const extension = existsSync(new URL(`${name}/bad.ts`, root)) ? "ts" : "js";
  const read = (file) => readFileSync(new URL(`${name}/${file}`, root), "utf8");
  return {
    name,
    filename: fileURLToPath(new URL(`${name}/bad.${extension}`, root)),
    bad: read(`bad.${extension}`),
    good: read(`good.${extension}`),
    ...JSON.parse(read("case.json")),
  };
});
