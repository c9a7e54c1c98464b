import type { Analysis } from "../../file";
import { saysOneOfSeveral, saysPart } from "../../knowledge/hints/placement";
import { counted } from "../../numerals";
import { contains, isElement, keyName, nameOf, type Node, statementOf } from "../../syntax/ast";
import { unconditionalRegion } from "../../syntax/control-flow";
import { wordsOf } from "../../syntax/names";
import { between, nodeIndex } from "../../syntax/node-index";
import { statementsAfter } from "../../syntax/siblings";
import { spellingOf } from "../../syntax/text";
import { someNode } from "../../syntax/walk";
import { amountIn } from "../../uses/cursor-moves";
import { type KeptRead, keptReadsIn } from "../../uses/kept-reads";
import { bytesAfter } from "../../values/memory/places";
import { distanceOf, longerMove, type MisplacedByte } from "./misplaced-byte";

/** Reads that are further apart than this many statements are not compared. */
const MAX_STATEMENTS = 3;

/** The fields that are read from bytes which the field before them took. */
export function overlappingReadsIn(file: Analysis): MisplacedByte[] {
  return keptReadsIn(file).flatMap((reads) =>
    reads.flatMap((read, index) => {
      const [earlier, next] = [reads[index - 1], reads[index + 1]];
      const start = earlier && bytesAfter(read.place, earlier.place);
      if (!earlier || start === undefined || start < 0 || start >= earlier.place.size) return [];
      if (!followsDirectly(file, earlier, read)) return [];
      const isMistake = start > 0 ? startsTooEarly(earlier, read, next) : hasStalled(file, earlier, read, next);
      return isMistake ? [describe(file, earlier, read, earlier.place.size - start)] : [];
    }),
  );
}

/** Whether the two always run together, with no branch between them that might choose another reading of the bytes. */
function followsDirectly(file: Analysis, earlier: KeptRead, later: KeptRead): boolean {
  if (
    contains(earlier.node, later.node) ||
    unconditionalRegion(file, earlier.node) !== unconditionalRegion(file, later.node)
  )
    return false;
  const [first, last] = [statementOf(earlier.node), statementOf(later.node)];
  if (first === last) return true;
  const following = statementsAfter(first, MAX_STATEMENTS + 1);
  const index = following.indexOf(last);
  return (
    index >= 0 &&
    following.slice(0, index).every(({ type }) => type === "ExpressionStatement" || type === "VariableDeclaration")
  );
}

function fieldName({ holder }: KeptRead): string | undefined {
  if (holder.type === "Property") return keyName(holder.key, holder.computed);
  if (holder.type === "VariableDeclarator") return nameOf(holder.id);
  return holder.type === "AssignmentExpression" ? nameOf(holder.left) : undefined;
}

/** `flagsHigh` after `flags`, which lies within it. */
function isPartOf(read: KeptRead, whole: KeptRead): boolean {
  const [name, wholeName] = [fieldName(read), fieldName(whole)];
  if (!isWithin(read, whole) || name === undefined) return false;
  return saysPart(name) || (wholeName !== undefined && ` ${wordsOf(name)} `.includes(` ${wordsOf(wholeName)} `));
}

function startsTooEarly(earlier: KeptRead, read: KeptRead, next: KeptRead | undefined): boolean {
  // Where the next read is also inside a word, that word is being taken apart.
  return !isPartOf(read, earlier) && !isWithin(next, earlier) && !areWindows(earlier, read);
}

/** A search or a hash takes a word at each byte, or ends on one that reaches back from the end. */
function areWindows(a: KeptRead, b: KeptRead): boolean {
  if (a.isAsRead || b.isAsRead || a.place.size !== b.place.size) return false;
  return bytesAfter(b.place, a.place) === 1 || b.place.offset.constant < 0;
}

function isWithin(read: KeptRead | undefined, { place }: KeptRead): boolean {
  const start = read && bytesAfter(read.place, place);
  return read !== undefined && start !== undefined && start >= 0 && start + read.place.size <= place.size;
}

/** Two reads at one offset may be two readings of the same bytes. They are not where the record has room for both. */
function hasStalled(file: Analysis, earlier: KeptRead, read: KeptRead, next: KeptRead | undefined): boolean {
  if (mayRefill(file, earlier, read) || isPartOf(read, earlier) || isPartOf(earlier, read)) return false;
  if (next && followsDirectly(file, read, next))
    return bytesAfter(next.place, earlier.place) === earlier.place.size + read.place.size;
  return earlier.place.size > 1 && isCopyOf(file, read, earlier);
}

/** The same text, unscaled, for the next item of a list or the other of a pair. Any other name may be an alias. */
function isCopyOf(file: Analysis, read: KeptRead, earlier: KeptRead): boolean {
  const areSiblings =
    read.holder.type === earlier.holder.type && [read, earlier].every(({ node, holder }) => node.parent === holder);
  const names = [fieldName(read), fieldName(earlier)];
  const areNamedApart = (names[0] !== names[1] && names.every(saysOneOfSeveral)) || read.holder === earlier.holder;
  return areSiblings && areNamedApart && spellingOf(file, read.node) === spellingOf(file, earlier.node);
}

/** A call or a store between two reads may have changed the bytes. */
function mayRefill(file: Analysis, earlier: KeptRead, later: KeptRead): boolean {
  const { calls, operations } = nodeIndex(file);
  const span = [earlier.node.range[1], later.node.range[0]] as const;
  const isStore = (node: Node): boolean =>
    node.type === "AssignmentExpression" && node !== later.holder && isElement(node.left);
  return between(calls, ...span).some((call) => call !== later.holder) || between(operations, ...span).some(isStore);
}

/** The amount of a cursor move that is the one statement between two reads. The fields after it are out too. */
function moveBetween(file: Analysis, earlier: Node, later: Node): Node | undefined {
  const [statement, next] = statementsAfter(statementOf(earlier), 2);
  const step =
    statement?.type === "ExpressionStatement" && next === statementOf(later) ? statement.expression : undefined;
  const cursor =
    step?.type === "UpdateExpression" && step.operator === "++"
      ? step.argument
      : step?.type === "AssignmentExpression" && step.operator === "+="
        ? step.left
        : undefined;
  const isUsed =
    cursor &&
    someNode(file, later, (node) => node.type === cursor.type && spellingOf(file, node) === spellingOf(file, cursor));
  return step && isUsed ? amountIn(step) : undefined;
}

function describe(file: Analysis, earlier: KeptRead, { node, place }: KeptRead, bytes: number): MisplacedByte {
  return {
    kind: "readTwice",
    node,
    basis: "hint",
    label: "read twice",
    related: [{ node: earlier.node, role: "The field before it is read here." }],
    witness: `both take ${counted(Math.min(bytes, place.size), "byte")} from offset ${earlier.place.size - bytes} of that ${earlier.place.size}-byte field`,
    data: { line: earlier.node.loc.start.line, size: earlier.place.size, distance: distanceOf(bytes) },
    correction: longerMove(file, moveBetween(file, earlier.node, node), bytes) ?? {
      change: "move",
      access: node,
      bytes,
      size: 1,
    },
  };
}
