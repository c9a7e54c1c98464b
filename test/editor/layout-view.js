/** The layout view of a running VS Code. */
export class LayoutView {
  constructor(code) {
    this.code = code;
  }

  get frame() {
    return this.code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Opens a file in the first editor group, and shows the layout at a snippet of it. */
  async showAt(file, text, snippet) {
    await this.code.run("View: Focus First Editor Group");
    await this.code.openFile(file);
    await this.code.goTo(text, snippet);
    await this.code.run("Endian: Show layout");
    await this.frame.getByRole("status").filter({ hasText: file }).waitFor();
  }

  /** Goes through VS Code's own file dialog. The file must lie beside the code. */
  async applyTo(file) {
    await this.frame.getByRole("button", { name: "Apply to a file" }).click();
    const input = this.code.page.locator(".quick-input-box input:visible");
    const name = file.split("/").at(-1);
    await this.code.page.locator(".quick-input-list .monaco-list-row").first().waitFor();
    await input.fill(file);
    await this.code.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: name }).waitFor();
    await input.press("Enter");
    await this.frame.getByRole("status").filter({ hasText: name }).waitFor();
  }

  row(name) {
    return this.frame.locator("tr.field", { hasText: name }).first();
  }

  /** The cells of each field. */
  rows() {
    return this.frame
      .locator("tr.field")
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  /** The background of each run of bytes in the dump. */
  colours() {
    return this.frame
      .locator(".run")
      .evaluateAll((runs) => runs.map((run) => run.ownerDocument.defaultView.getComputedStyle(run).backgroundColor));
  }

  /** The values under each name, without the passes of loops or the quotes of text. */
  async values() {
    const values = {};
    for (const [, , , name, value = ""] of await this.rows())
      (values[name.split("[")[0]] ??= []).push(value.replaceAll('"', ""));
    return values;
  }
}
