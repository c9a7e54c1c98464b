import fc from "fast-check";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { minimalEdits } from "../../language-server/src/minimal-edits";
import { rangeIn } from "../../language-server/src/spans";

const between = (before, after) => minimalEdits(before, { start: 0, end: before.length, text: after });

test("leaves alone the lines between two changes, and the rest of a changed line", () => {
  expect(between("a\nb\nf(x)\nc\n", "import;\na\nb\nf(x, true)\nc\n")).toEqual([
    { start: 0, end: 0, text: "import;\n" },
    { start: 7, end: 7, text: ", true" },
  ]);
});

test("gives the new text, without cutting a surrogate pair or a CRLF", () => {
  const text = fc.array(fc.constantFrom("a", "b", "\n", "\r\n", "😀", "😁", "𝘀")).map((parts) => parts.join(""));
  const property = fc.property(text, text, (before, after) => {
    const document = TextDocument.create("untitled:a", "text", 1, before);
    const edits = between(before, after);
    const textEdits = edits.map((edit) => ({ range: rangeIn(document, edit), newText: edit.text }));
    expect(TextDocument.applyEdits(document, textEdits)).toBe(after);
    expect(edits.every(({ start, end, text }) => text.isWellFormed() && before.slice(start, end).isWellFormed())).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
