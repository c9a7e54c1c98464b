#!/usr/bin/env node
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { run } from "./run";

function complain(message: string, exitCode: number): void {
  process.stderr.write(`endian-layout: ${message.split("\n").map(printable).join("\n")}\n`);
  process.exitCode = exitCode;
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") complain(`Could not write the layout: ${error.message}`, 2);
});

try {
  const { output, absence } = run(process.argv.slice(2));
  process.stdout.write(output);
  if (absence) complain(printable(absence), 1);
} catch (error) {
  complain(error instanceof UsageError ? printable(error.message) : String((error as Error).stack), 2);
}
