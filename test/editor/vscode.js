import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { Workspace } from "../language-server/support/workspace.js";
import { chromiumBeside, offline } from "./offline.js";
import { vsCodeHost } from "./vscode-host.js";

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "chat.disableAIFeatures": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "typescript.disableAutomaticTypeAcquisition": true,
  "javascript.validate.enable": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "git.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

const SERVER_FLAGS = [
  ...["--bind-addr", "127.0.0.1:0", "--auth", "none"],
  ...["--disable-telemetry", "--disable-update-check", "--disable-getting-started-override", "--disable-proxy"],
];

/** Real VS Code with the packaged extension installed, driven through Chromium. */
export class VsCode {
  #profile = new Workspace();
  #server;
  #browser;
  #port;
  #workspace;

  async start({ settings, extensions = [], trustsEverything = true, pageOptions } = {}) {
    this.#profile.write("data/User/settings.json", JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    const [executable, ...command] = offline([
      vsCodeHost.node,
      vsCodeHost.entry,
      ...["--config", this.#profile.path("config.yaml")],
      ...["--user-data-dir", this.#profile.path("data")],
      ...["--extensions-dir", this.#profile.path("extensions")],
    ]);
    const env = { PATH: process.env.PATH, HOME: this.#profile.root, EXTENSIONS_GALLERY: "{}" };
    const installs = [vsCodeHost.vsix, ...extensions].flatMap((vsix) => ["--install-extension", vsix]);
    await promisify(execFile)(executable, [...command, ...installs], { env });

    const flags = [...SERVER_FLAGS, ...(trustsEverything ? ["--disable-workspace-trust"] : [])];
    this.#server = spawn(executable, [...command, ...flags], { env, detached: true, stdio: "pipe" });
    this.#server.stderr.resume();
    this.#port = await portOf(this.#server);

    const { chromium } = await import(vsCodeHost.playwright);
    this.#browser = await chromium.launch({
      executablePath: chromiumBeside(this.#server.pid, this.#profile),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.#browser.newPage({ viewport: { width: 1440, height: 900 }, ...pageOptions });
    this.page.setDefaultTimeout(60_000);
  }

  /** Replaces the open folder's settings. Once it has started, code-server misses changes to the user's on the disk. */
  configure(settings) {
    this.#workspace.write(".vscode/settings.json", JSON.stringify(settings));
  }

  async openFolder(workspace, file) {
    this.#workspace = workspace;
    this.configure({});
    const payload = JSON.stringify([["openFile", `vscode-remote://127.0.0.1:${this.#port}${workspace.path(file)}`]]);
    await this.page.goto(`http://127.0.0.1:${this.#port}/?${new URLSearchParams({ folder: workspace.root, payload })}`);
    await this.#waitForEditorOf(file);
  }

  async openFile(file) {
    await this.#pick("Control+p", file, file);
    await this.#waitForEditorOf(file);
  }

  run(command) {
    return this.#pick("F1", `>${command}`, command);
  }

  /** Puts the cursor where a snippet of the open file's text starts. */
  async goTo(text, snippet) {
    const lines = text.slice(0, text.indexOf(snippet)).split("\n");
    const [line, column] = [lines.length, lines.at(-1).length + 1];
    await this.#pick("Control+g", `:${line}:${column}`, `line ${line}`);
    await this.page.getByText(`Ln ${line}, Col ${column}`).waitFor({ state: "attached" });
  }

  /** Opens the hover at the cursor, and gives its element once it has our bold title and diagram. */
  async showHover() {
    const hover = this.page.locator(".monaco-hover:visible:has(.hover-row strong)");
    await this.#openWidget(async (options) => {
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
      await hover.locator(".hover-row:has(strong) .monaco-tokenized-source").first().waitFor(options);
    });
    return hover;
  }

  /** Opens the hover at the cursor, and measures it in one step, since the workbench may redraw it at any time. */
  async measureHover() {
    return (await this.showHover()).evaluate((hover) => {
      const row = hover.querySelector(".hover-row:has(strong)");
      const parts = [hover, row.querySelector("p"), row.querySelector(".monaco-tokenized-source")];
      const [whole, title, diagram] = parts.map((part) => part.getBoundingClientRect());
      const lineCount = parts[2].innerText.trim().split("\n").length;
      return {
        text: hover.innerText,
        wraps: Math.round(diagram.height / title.height) !== lineCount,
        isCutOff: diagram.bottom - title.top > whole.height,
      };
    });
  }

  async applyQuickFix(title) {
    const row = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title }).first();
    await this.#openWidget(async (options) => {
      await this.page.keyboard.press("Control+Period");
      await row.waitFor(options);
    });
    while (!(await row.getAttribute("class")).includes("focused")) await this.page.keyboard.press("ArrowDown");
    await this.page.keyboard.press("Enter");
  }

  /** A context menu ignores a click that comes as it opens, but not a key. */
  async chooseFromMenu(title) {
    const item = this.page.locator(".monaco-menu .action-item", { hasText: title });
    await item.hover();
    await item.and(this.page.locator(".focused")).waitFor();
    await this.page.keyboard.press("Enter");
  }

  notification(text) {
    return this.page.locator(".notifications-toasts .notification-list-item", { hasText: text });
  }

  /** What the language status says of the active file. Poll it: the server's answer comes after the squiggles. */
  async languageStatus() {
    const text = await this.#openWidget(async (options) => {
      await this.page.locator('[id="status.languageStatus"]').click(options);
      return this.page.locator(".hover-language-status", { hasText: "Endian" }).innerText(options);
    });
    await this.page.keyboard.press("Escape");
    return text;
  }

  squiggles(severity) {
    return this.page.locator(`.squiggly-${severity}`).count();
  }

  async editorText() {
    const lines = await this.page.locator(".editor-instance .view-line").allInnerTexts();
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  languageServerPids() {
    const pattern = `${this.#profile.path("extensions")}/.*/server/main.cjs`;
    return spawnSync("pgrep", ["-f", pattern], { encoding: "utf8" }).stdout.match(/\d+/g) ?? [];
  }

  /** For `afterEach`: a failure is seldom clear without the screen. */
  async photographIfFailed({ name, result }) {
    if (result?.state !== "fail") return;
    await this.page.screenshot({ path: `.cache/editor-failures/${name.replace(/\W+/g, "-")}.png` });
  }

  async stop() {
    await this.#browser?.close();
    if (this.#server?.exitCode === null) {
      process.kill(-this.#server.pid, "SIGKILL");
      await once(this.#server, "close");
    }
    this.#profile.remove();
  }

  #pick(key, query, expectedRow) {
    return this.#openWidget(async (options) => {
      await this.page.keyboard.press(key);
      await this.page.locator(".quick-input-box input:visible").fill(query, options);
      await this.page.locator(".quick-input-list .monaco-list-row", { hasText: expectedRow }).first().click(options);
      await this.page.mouse.move(0, 0);
    });
  }

  /** A widget lists only what was ready when it opened, and closes if the workbench moves the focus, so it is reopened. */
  async #openWidget(open) {
    for (let attemptsLeft = 12; ; attemptsLeft--) {
      try {
        return await open({ timeout: 5000 });
      } catch (error) {
        if (attemptsLeft === 1) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }

  #waitForEditorOf(file) {
    return this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"] .view-line`).first().waitFor();
  }
}

async function portOf(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    const port = /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(line)?.[1];
    if (port) {
      setImmediate(() => server.stdout.resume());
      return port;
    }
  }
  throw new Error("code-server stopped before it was listening.");
}
