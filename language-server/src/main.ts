import { version } from "../../package.json";
import { LINT_PROCESS_FLAG } from "./protocol";

const USAGE = `Usage: endian-language-server --stdio

Diagnostics, fixes, byte layouts and inlay hints for an editor, over the Language Server Protocol.

  --stdio    talk to the editor on standard input and output
  --version  print the version
  --help     print this text`;

// Each role loads only its own half.
const flags = process.argv.slice(2);

if (flags[0] === LINT_PROCESS_FLAG && process.send) {
  void import("./linting/lint-service").then(({ serveLinting }) => {
    serveLinting();
  });
} else if (flags.includes("--version")) {
  console.log(version);
} else if (flags.includes("--help")) {
  console.log(USAGE);
} else if (flags.includes("--stdio") || flags.includes("--node-ipc")) {
  void import("./server").then(({ serve }) => {
    serve(version);
  });
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
