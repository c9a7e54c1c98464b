#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { run } from "./run";
import { serveLintJobs } from "./threads";

if (isMainThread) {
  // A reader such as `head` may leave early. The exit code still tells the result.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    console.error(`endian-lint: Could not write the report: ${error.message}`);
    process.exit(2);
  });
  void run(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
} else {
  void serveLintJobs();
}
