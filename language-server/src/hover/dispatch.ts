import type { SourceCode } from "eslint";
import { accessHover } from "./access";
import { type Analysis, analysisOf, callOf, isCall, type Node, originOf, slotOf } from "./analysis";
import { assemblyHover, groupingHover } from "./assembly";
import type { HoverContent } from "./content";
import { hexLiteralHover } from "./hex-literal";
import type { Mark } from "./marks";
import { recordHover } from "./record";
import { splitHover } from "./split";
import { structHover } from "./struct";
import { typedArrayHover } from "./typed-array";

export interface Hover {
  /** In ESLint's offsets. */
  range: [number, number];
  content: HoverContent;
}

/** How many enclosing expressions are tried. */
const MAX_CLIMB = 40;

function analysisFor(sourceCode: SourceCode): Analysis {
  return analysisOf(sourceCode as unknown as Analysis["sourceCode"]);
}

export function prepareHovers(sourceCode: SourceCode): void {
  analysisFor(sourceCode);
}

/** A name or literal under the cursor speaks for itself. Failing that, the nearest expression around it does. */
export function hoverAt(sourceCode: SourceCode, offset: number, marks: readonly Mark[] = []): Hover | undefined {
  const file = analysisFor(sourceCode);
  const leaf = nodeAt(file, offset);
  if (!leaf) return undefined;
  const own = leafHover(file, leaf, marks);
  if (own) return { range: leaf.range, content: own };

  let node: Node | undefined = leaf;
  for (let climbed = 0; node && climbed < MAX_CLIMB; node = enclosing(node), climbed++) {
    const content = expressionHover(file, node, marks);
    if (content) return { range: node.range, content };
  }
  return undefined;
}

/** The innermost node of the token at an offset. A caret just after a word is on that word. */
function nodeAt({ sourceCode }: Analysis, offset: number): Node | undefined {
  const isWord = (at: number) => /[\p{ID_Continue}$]/u.test(sourceCode.text.charAt(at));
  const isBlank = /^\s?$/.test(sourceCode.text.charAt(offset));
  if (isBlank && !isWord(offset - 1)) return undefined;
  const at = isBlank ? offset - 1 : offset;
  const isInComment = sourceCode.getAllComments().some(({ range }) => range[0] <= at && at < range[1]);
  return isInComment ? undefined : (sourceCode.getNodeByRangeIndex(at) ?? undefined);
}

function leafHover(file: Analysis, leaf: Node, marks: readonly Mark[]): HoverContent | undefined {
  if (leaf.type === "Literal") return hexLiteralHover(leaf.raw);
  const mention = mentionOf(leaf);
  if (!mention || callOf(mention)) return undefined;
  const value = mention.type === "PropertyDefinition" || mention.type === "Property" ? mention.value : mention;
  return recordHover(file, mention, marks) ?? (value ? heldHover(file, value, marks) : undefined);
}

/** The variable, member or declaration that a name belongs to. */
function mentionOf(leaf: Node): Node | undefined {
  if (leaf.type !== "Identifier" && leaf.type !== "PrivateIdentifier") return undefined;
  const { parent } = leaf;
  if (parent.type === "MemberExpression") return parent.property === leaf && !parent.computed ? parent : leaf;
  const isLonghand = parent.type === "PropertyDefinition" || (parent.type === "Property" && !parent.shorthand);
  return isLonghand && parent.key === leaf && !parent.computed ? parent : leaf;
}

/** A name shows the struct or the wide view that it holds. */
function heldHover(file: Analysis, mention: Node, marks: readonly Mark[]): HoverContent | undefined {
  const [write, ...others] = slotOf(file, mention)?.writes ?? [];
  const origin = originOf(file, others.length === 0 && write?.value ? write.value : mention);
  const view = typedArrayHover(file, origin, marks);
  return structHover(file, origin) ?? (view?.diagram.length || view?.warnings?.length ? view : undefined);
}

function expressionHover(file: Analysis, node: Node, marks: readonly Mark[]): HoverContent | undefined {
  const split = splitHover(file, node, marks);
  if (split) return split;
  if (isCall(node))
    return accessHover(file, node, marks) ?? typedArrayHover(file, node, marks) ?? structHover(file, node);
  return assemblyHover(file, node, marks) ?? groupingHover(file, node, marks);
}

/** The expression that a node is an operand of. */
function enclosing(node: Node): Node | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  return /^(Binary|Assignment|Unary|Update|Member|Call|New|Chain|Logical|Await|TS\w+)Expression$|^TSTypeAssertion$/.test(
    parent.type,
  )
    ? parent
    : undefined;
}
