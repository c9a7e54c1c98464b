import { readFileSync } from "node:fs";
import path from "node:path";

/** A rule's page, as Markdown. The package has its docs beside the folder of this program. */
export function pageOf(rule: string): string {
  const file = path.join(path.dirname(import.meta.filename), "../docs/rules", `${rule}.md`);
  return withoutRelativeLinks(readFileSync(file, "utf8"));
}

/** The page is shown away from the other docs, where such a link would lead nowhere. */
function withoutRelativeLinks(page: string): string {
  const isCode = (part: string): boolean => part.startsWith("```");
  return page
    .split(/(^```[^]*?^```)/m)
    .map((part) =>
      isCode(part) ? part : part.replace(/\[([^\]]+)\]\((?!https?:)(?:[\w./-]+\.md)?(?:#[\w-]+)?\)/g, "$1"),
    )
    .join("");
}
