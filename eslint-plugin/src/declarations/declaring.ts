// "Declare this layout": the tag that says what a function does now.
import type { Analysis } from "../analysis/file";
import { closest, isFunction, type Node } from "../analysis/syntax/ast";
import { DeclarationError } from "../c-reader";
import { pairRecords } from "./comparison";
import { recordsOf } from "./sites";
import { resolve } from "./declaration";
import { attempt } from "./headers";
import { structOfRecord } from "./inferred";
import { nodeHolding } from "./positions";
import { printAsTag } from "./print-c";
import { referenceOf, subjectAt, tagsIn } from "./tags";

export interface Insertion {
  range: [number, number];
  text: string;
}

/** Undefined unless the function around an offset has no tag yet, and would pass the rule with this one. */
export function declaringAt(file: Analysis, offset: number): Insertion | undefined {
  const node = nodeHolding(file, offset);
  for (let fn = functionNear(file, node); fn; fn = fn.parent && closest(fn.parent, isFunction)) {
    const subject = fn;
    if (tagsIn(file).some((tag) => tag.subject === subject)) return undefined;
    const holder = holderOf(file, fn);
    const lines = holder && tagFor(file, fn);
    if (holder && lines) return inserted(file, holder, lines);
  }
  return undefined;
}

/** The cursor may be on the `export` or the name before it. */
function functionNear(file: Analysis, node: Node): Node | undefined {
  const subjects = [node, node.parent].map((each) => each && subjectAt(file, each.range[0]));
  return subjects.find((each) => each && isFunction(each)) ?? closest(node, isFunction);
}

/** The outermost node whose doc comment speaks for the function. A callback is left to the function around it. */
function holderOf(file: Analysis, fn: Node): Node | undefined {
  let holder: Node | undefined;
  for (let node = fn; node.parent; node = node.parent) {
    const isIndented = /^\s*$/.test(
      file.sourceCode.lines[node.loc.start.line - 1]?.slice(0, node.loc.start.column) ?? "",
    );
    if (isIndented && subjectAt(file, node.range[0]) === fn) holder = node;
  }
  return holder;
}

function tagFor(file: Analysis, fn: Node): string[] | undefined {
  const traced = recordsOf(file, fn);
  const [largest] = traced.map(({ record }) => record).sort((a, b) => b.fields.length - a.fields.length);
  const struct = largest && largest.fields.length > 1 ? structOfRecord(largest) : undefined;
  if (!struct) return undefined;
  const lines = printAsTag(struct);
  const declaration = attempt(() => resolve(file, referenceOf(lines.join("\n").slice("@layout".length)), 1));
  if (declaration instanceof DeclarationError) return undefined;
  const pairings = pairRecords(traced, [declaration]).flatMap((each) => each.pairings);
  return pairings.some(({ mismatch, stride }) => mismatch ?? stride) ? undefined : lines;
}

/** It joins the doc comment that is there, or is a new one. */
function inserted({ sourceCode }: Analysis, holder: Node, lines: string[]): Insertion {
  const newline = /\r\n|\n/.exec(sourceCode.text)?.[0] ?? "\n";
  const margin = newline + (sourceCode.lines[holder.loc.start.line - 1]?.slice(0, holder.loc.start.column) ?? "");
  const tag = `${lines.map((line) => `${margin} * ${line}`).join("")}${margin} */`;
  const comment = sourceCode.getCommentsBefore(holder).at(-1);
  const isDoc =
    comment?.type === "Block" && comment.value.startsWith("*") && comment.loc.end.line + 1 >= holder.loc.start.line;
  if (!isDoc) {
    // A directive such as `eslint-disable-next-line` must stay just above its line.
    const isDirective =
      comment?.loc.end.line === holder.loc.start.line - 1 && /^\s*(?:eslint-|@ts-|prettier-)/.test(comment.value);
    const start = (isDirective ? comment : holder).range[0];
    return { range: [start, start], text: `/**${tag}${margin}` };
  }
  const text = comment.value.slice(1).trimEnd();
  const kept = text.includes("\n") || text === "" ? text : `${margin} * ${text.trim()}`;
  return { range: [...comment.range], text: `/**${kept}${tag}` };
}
