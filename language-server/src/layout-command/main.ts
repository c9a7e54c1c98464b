#!/usr/bin/env node
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { parseOptions } from "./options";

function complain(message: string, exitCode: number): void {
  process.stderr.write(`endian-layout: ${message.split("\n").map(printable).join("\n")}\n`);
  process.exitCode = exitCode;
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") complain(`Could not write the layout: ${error.message}`, 2);
});

async function main(args: string[]): Promise<void> {
  const options = parseOptions(args);
  // A run has no use for ESLint, which takes longer to load than most programs do.
  const { output, absence, remark }: { output: string; absence?: string; remark?: string | undefined } =
    typeof options === "object" && options.execution
      ? await (await import("./run-program")).layoutOfRun(options.execution, options)
      : (await import("./run")).run(args);
  process.stdout.write(output);
  if (remark) complain(printable(remark), 0);
  if (absence) complain(printable(absence), 1);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  complain(error instanceof UsageError ? printable(error.message) : String((error as Error).stack), 2);
});
