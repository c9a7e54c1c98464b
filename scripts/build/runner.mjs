// The child process that runs a program, and the module hooks that Node loads on a thread of their own.
import { bundle } from "./bundle.mjs";
import { useSharedParser } from "./parser.mjs";

export const RUNNER_FILES = {
  "endian-run.cjs": "runner/src/child/main.ts",
  "endian-run-hooks.cjs": "runner/src/child/hooks-thread.ts",
};

export async function buildRunner() {
  await Promise.all(
    Object.entries(RUNNER_FILES).map(([name, entry]) =>
      bundle(name, { entryPoints: [entry], plugins: [useSharedParser] }),
    ),
  );
}
