import { readFileSync } from "node:fs";
import path from "node:path";

/** A rule's page, as Markdown. The package has its docs beside the folder of this program. */
export function pageOf(rule: string): string {
  return readFileSync(path.join(path.dirname(import.meta.filename), "../docs/rules", `${rule}.md`), "utf8");
}

/** For where the page is shown away from the other docs, and a relative link would lead nowhere. */
export function withoutRelativeLinks(page: string): string {
  const isCode = (part: string): boolean => part.startsWith("```");
  return page
    .split(/(^```[^]*?^```)/m)
    .map((part) =>
      isCode(part) ? part : part.replace(/\[([^\]]+)\]\((?!https?:)(?:[\w./-]+\.md)?(?:#[\w-]+)?\)/g, "$1"),
    )
    .join("");
}
