import { createConnection } from "vscode-languageserver/node";
import { version } from "../../package.json";
import { serve } from "./server";

const USAGE = `Usage: endian-language-server --stdio

Diagnostics, fixes and byte-layout hovers for an editor, over the Language Server Protocol.

  --stdio    talk to the editor on standard input and output
  --version  print the version
  --help     print this text`;

const flags = process.argv.slice(2);

if (flags.includes("--version")) {
  console.log(version);
} else if (flags.includes("--help")) {
  console.log(USAGE);
} else if (flags.includes("--stdio") || flags.includes("--node-ipc")) {
  // Where CI is set, typescript-eslint assumes that files never change, and would check types against stale text.
  process.env.TSESTREE_SINGLE_RUN = "false";
  serve(createConnection(), version);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
