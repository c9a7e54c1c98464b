// Most lists that a program indexes are its own tables and output. The instrumented code skips a list that its site has
// found to be plain, which holds until any list or memory first takes something of the sample.

let marks: { plain: unknown[]; index: number }[] = [];

export function notePlain({ plain }: { plain: unknown[] }, index: number, list: object): void {
  if (plain[index] === undefined) marks.push({ plain, index });
  plain[index] = list;
}

export function forgetPlain(): void {
  if (marks.length === 0) return;
  for (const { plain, index } of marks) plain[index] = undefined;
  marks = [];
}
