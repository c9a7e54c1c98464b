import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";

/** Opens a TypeScript document in the installed server, and gives the codes of the first diagnostics it publishes. */
export async function codesFromServer(consumer, text) {
  const server = spawn(consumer.binary("endian-language-server"), ["--stdio"], {
    cwd: consumer.root,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = new Promise((resolve) => connection.onNotification("textDocument/publishDiagnostics", resolve));
  connection.listen();

  async function open() {
    const rootUri = pathToFileURL(consumer.root).href;
    const uri = pathToFileURL(path.join(consumer.root, "opened.ts")).href;
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri,
      capabilities: {},
      initializationOptions: { trusted: [consumer.root] },
    });
    await connection.sendNotification("initialized", {});
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "typescript", version: 1, text },
    });
    return (await published).diagnostics.map(({ code }) => code);
  }

  try {
    return await Promise.race([
      open(),
      exited.then(([code]) => Promise.reject(new Error(`The server exited with ${code}.`))),
    ]);
  } finally {
    connection.dispose();
    server.kill();
  }
}
