import fc from "fast-check";
import { expect, test } from "vitest";
import { Drift } from "../../language-server/src/drift";

test("a span grows with typing inside it, shrinks to what is left of it, and goes when it is deleted", () => {
  const after = (text) => {
    const span = new Drift("one two three", text).toCurrent({ start: 4, end: 7 });
    return span && text.slice(span.start, span.end);
  };
  const texts = ["one tw--o three", "one --two three", "one two-- three", "onwo three", "one twee", "one  three"];
  expect(texts.map(after)).toEqual(["tw--o", "two", "two", "wo", "tw", undefined]);
});

test("a place that is carried over holds the same character, and comes back to where it was", () => {
  const text = fc.array(fc.constantFrom("a", "b", "c", "\n")).map((parts) => parts.join(""));
  const property = fc.property(text, text, (parsed, current) => {
    const drift = new Drift(parsed, current);
    for (let start = 0; start < parsed.length; start++) {
      const moved = drift.toCurrent({ start, end: start + 1 });
      if (moved)
        expect([current.slice(moved.start, moved.end), drift.toParsed(moved.start)]).toEqual([parsed[start], start]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
