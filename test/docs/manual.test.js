import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { fix, lint } from "../support/lint.js";

const root = join(import.meta.dirname, "../..");
const read = (page) => readFileSync(join(root, page), "utf8");
const proseOf = (page) => read(page).replace(/^ *```.*?^ *```/gms, "");

const PAGES = [
  ...["README.md", "CHANGELOG.md", "runtime/README.md", "vscode-extension/README.md"],
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

function anchorsOf(page) {
  const headings = proseOf(page).match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

it.each(PAGES)("every link in %s leads somewhere", (page) => {
  const links =
    proseOf(page)
      .replace(/`.*?`/g, "")
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(root, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

it("the README opens with a report and a fix that are made", () => {
  const [, code, message, call] = /```js\n(.*?)```\s*```text\n(.*?)\n```.*?into `(.*?)`/s.exec(read("README.md"));
  expect(lint(code)).toMatchObject([{ message: message.replaceAll("\n", " ") }]);
  expect(fix(code, { filename: "file.mjs" })).toContain(`const size = ${call};`);
});
