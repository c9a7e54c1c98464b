import { Uri, type Webview } from "vscode";

/** The page holds nothing of the user's. That reaches it in messages, and its script adds it as text. */
export function pageFor(webview: Webview, folder: Uri): string {
  const asset = (name: string) => webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
  const nonce = crypto.randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <title>Layout</title>
    <link rel="stylesheet" nonce="${nonce}" href="${asset("style.css")}">
  </head>
  <body>
    <header>
      <div class="controls" role="group" aria-label="Bytes to apply the layout to">
        <button id="choose">Apply to a file…</button>
        <textarea id="hex" rows="1" wrap="off" spellcheck="false" placeholder="or paste hex" aria-label="Hex bytes"></textarea>
        <label>at <input id="at" size="8" spellcheck="false" placeholder="0" aria-label="Start at offset"></label>
        <label>with <input id="given" size="11" spellcheck="false" placeholder="fPort=2" aria-label="Values that are not in the bytes"></label>
        <button id="clear" class="secondary" disabled>Clear</button>
      </div>
      <div class="controls">
        <label><input id="hexadecimal" type="checkbox"> Hex offsets</label>
        <label><input id="whole-file" type="checkbox"> All records of the file</label>
        <button id="run" class="secondary" title="Runs this code, and shows every byte that it reads">Run with these bytes</button>
        <button id="leave-run" class="secondary" hidden></button>
        <button id="copy" class="secondary" disabled>Copy as Markdown</button>
      </div>
      <p id="status" role="status"></p>
      <p id="error" role="alert"></p>
      <p id="offer" hidden>
        Analysis may not show all that this code reads. <button id="offered-run">Run with these bytes</button>
      </p>
    </header>
    <main id="records"></main>
    <script nonce="${nonce}" src="${asset("main.js")}"></script>
  </body>
</html>`;
}
