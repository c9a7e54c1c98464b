import { groupBy, neighbours, only, wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { consumerOf, type Node, statementOf } from "../../syntax/ast";
import { placingOperations } from "../../syntax/node-index";
import type { Lane } from "../../values/bits/lanes";
import { packingOf } from "../../values/bits/packing";
import { numberOf } from "../../values/numbers/constants";
import { valueGiven } from "../../values/numbers/examples";
import { inHex, type MisplacedByte } from "./misplaced-byte";

/** One field of a word, as in `date >> 5 & 15`. */
interface BitField {
  node: Node;
  mask: Node;
  lane: Lane;
}

/** Fewer fields show no pattern. */
const MIN_FIELDS = 3;
const MAX_FIELDS = 32;
const SUMS = wordSet("+ -");

/** Where a word is cut into fields that lie side by side, the one whose mask is a bit too wide. */
export function sharedBitsIn(file: Analysis): MisplacedByte[] {
  const kept = placingOperations(file, "mask").filter((node) => listOf(node) !== undefined);
  const lists = [...groupBy(kept, listOf).values()].filter(
    ({ length }) => length >= MIN_FIELDS && length <= MAX_FIELDS,
  );
  return lists.flatMap((nodes) => {
    const fields = nodes.flatMap((node) => fieldAt(file, node) ?? []);
    return [...groupBy(fields, ({ lane }) => lane.source.key).values()].flatMap((word) => tooWide(file, word) ?? []);
  });
}

/** The literal or block in which a value is given a name, perhaps after a bias is added. */
function listOf(value: Node): Node | undefined {
  const user = consumerOf(value);
  if (user.type === "BinaryExpression" && user.right.type === "Literal" && SUMS.has(user.operator)) return listOf(user);
  if (user.type === "Property") return user.parent;
  return user.type === "VariableDeclarator" || user.type === "AssignmentExpression"
    ? statementOf(user).parent
    : undefined;
}

function fieldAt(file: Analysis, node: Node): BitField | undefined {
  const mask = node.type === "BinaryExpression" && numberOf(file, node.right) !== undefined ? node.right : undefined;
  const lane = mask && only(packingOf(file, node).lanes);
  return lane?.to === 0 && mask ? { node, mask, lane } : undefined;
}

function tooWide(file: Analysis, word: BitField[]): MisplacedByte | undefined {
  if (word.length < MIN_FIELDS) return undefined;
  const pairs = neighbours(word.toSorted((a, b) => a.lane.from - b.lane.from));
  const [low, high] = only(pairs.filter(([a, b]) => a.lane.from + a.lane.width !== b.lane.from)) ?? [];
  // A single bit is often named again inside the field that holds it.
  if (!low || !high || high.lane.width === 1 || low.lane.from + low.lane.width !== high.lane.from + 1) return undefined;
  const start = high.lane.from;
  const meant = 2 ** (start - low.lane.from) - 1;
  const actual = valueGiven(file, low.node, new Map([[low.lane.source.node, 2 ** start]]));
  if (!meant || !actual) return undefined;
  return {
    kind: "sharedBits",
    node: low.node,
    basis: "hint",
    label: "bits shared",
    related: [{ node: high.node, role: "The next field is taken here." }],
    witness: `${inHex(2 ** start)} gives ${actual}, not 0`,
    data: { start, mask: inHex(meant) },
    correction: { change: "useConstant", nodes: [low.mask], value: meant },
  };
}
