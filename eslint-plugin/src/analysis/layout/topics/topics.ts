import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { valueOf } from "../../graph/bodies";
import { plain } from "../../graph/plain";
import { slotOf } from "../../program/fields";
import { callOf, isCall, isWrapper, type Node } from "../../syntax/ast";
import type { Topic } from "../data/topics";
import { mentionOf, nodeAt } from "../positions";
import { currentFirst, recordsOfMention } from "../records/find";
import { accessTopic, structTopic, viewTopic } from "./calls";
import { assemblyTopic, splitTopic } from "./packings";

/** How many enclosing expressions are tried. */
const MAX_CLIMB = 40;

const HAVE_OPERANDS = wordSet(`
  BinaryExpression AssignmentExpression UnaryExpression UpdateExpression MemberExpression CallExpression NewExpression
  LogicalExpression AwaitExpression
`);

/** A name or literal at the offset speaks for itself. After that come the expressions around it, from the nearest out. */
export function* topicsOf(file: Analysis, offset: number): Generator<Topic | undefined> {
  const leaf = nodeAt(file, offset);
  if (leaf?.type === "Literal") yield { kind: "literal", range: leaf.range, text: leaf.raw };
  const mention = mentionOf(leaf);
  if (leaf && mention && !callOf(mention)) yield* topicsOfName(file, mention, leaf, offset);

  const operations: Node[] = [];
  let node = leaf;
  for (let climbed = 0; node && climbed < MAX_CLIMB; node = enclosing(node), climbed++) {
    yield splitTopic(file, node);
    if (isCall(node)) yield viewTopic(file, node) ?? structTopic(file, node) ?? accessTopic(file, node);
    else yield assemblyTopic(file, node);
    if (node.type === "BinaryExpression") operations.push(node);
  }
  for (const each of operations) yield { kind: "expression", range: each.range, text: bracketed(file, each, 0) };
}

function* topicsOfName(file: Analysis, mention: Node, { range }: Node, offset: number): Generator<Topic | undefined> {
  const records = currentFirst(recordsOfMention(file, mention), offset);
  if (records.length > 0) yield { kind: "records", range, records };
  const value = mention.type === "PropertyDefinition" || mention.type === "Property" ? mention.value : mention;
  if (!value) return;
  const [write, ...others] = slotOf(file, value)?.writes ?? [];
  const origin = plain(valueOf(file, others.length === 0 && write?.value ? write.value : value)).node;
  const held = structTopic(file, origin) ?? viewTopic(file, origin);
  yield held && { ...held, range, ...(held.kind !== "struct" && { madeAt: { range: held.range } }) };
}

/** The expression that a node is an operand of. */
function enclosing({ parent }: Node): Node | undefined {
  return parent && (HAVE_OPERANDS.has(parent.type) || isWrapper(parent)) ? parent : undefined;
}

function bracketed(file: Analysis, node: Node, depth: number): string {
  if (node.type !== "BinaryExpression" || depth > MAX_CLIMB) return file.sourceCode.getText(node);
  const text = `${bracketed(file, node.left, depth + 1)} ${node.operator} ${bracketed(file, node.right, depth + 1)}`;
  return depth === 0 ? text : `(${text})`;
}
