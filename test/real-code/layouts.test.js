import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { recordsAt } from "../../eslint-plugin/src/analysis/layout/index.ts";
import { describeField, load } from "../eslint-plugin/analysis/layout-support.js";
import { createProject } from "../eslint-plugin/cli/project.js";
import { folderOf, LAYOUTS } from "./packages.js";

const MIN_COMPLETE = 31;

function installed({ spec, needs }) {
  if (!needs) return folderOf(spec);
  const project = createProject();
  cpSync(folderOf(spec), project.root, { recursive: true });
  project.link(needs.split("@")[0], folderOf(needs));
  return project.root;
}

function recordsOf(place) {
  const sourceCode = load(join(installed(place), place.file));
  return recordsAt(sourceCode, sourceCode.getIndexFromLoc({ line: place.line, column: place.column - 1 }));
}

function isShown(label, fields, base) {
  const [offset, size, order, name] = label.split(" ");
  return fields.some(
    (field) =>
      field.start - base === parseInt(offset) &&
      field.size === Number(size) &&
      (order === "-" || field.order === order) &&
      (name === undefined || field.name === name),
  );
}

/** Offsets that are relative may count from any field, but all from the same one. */
function isComplete({ fields: labels, relativeTo }, { fields }) {
  return fields.some(({ group, start, offset }) => {
    const peers = fields.filter((field) => field.group === group || typeof field.offset === typeof offset);
    return (
      (relativeTo || typeof offset === "number") &&
      labels.every((label) => isShown(label, peers, relativeTo ? start : 0))
    );
  });
}

// The snapshot has been read against the packages' code, so a change to it must be too.
it.each(LAYOUTS)("$spec $file:$line", (place) => {
  const [record] = recordsOf(place);
  expect(isComplete(place, record)).toBe(!place.isPartial);
  expect(record.fields.map(describeField).join("\n")).toMatchSnapshot();
});

it("nearly all are complete", () => {
  expect(LAYOUTS.filter(({ isPartial }) => !isPartial).length).toBeGreaterThanOrEqual(MIN_COMPLETE);
});
