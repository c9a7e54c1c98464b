import { type Analysis, query } from "../../file";
import { TYPED_ARRAYS } from "../../knowledge/elements";
import { globalNameOf } from "../../program/externals";
import { argumentsFor, functionOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { isElement, methodOf, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";

/** A choice among more values than this is not followed. */
const MAX_CHOICES = 32;

export interface Constructors {
  /** The typed arrays that it may be, each once. */
  names: readonly string[];
  /** Whether it may also be something that the file does not show. */
  isOpen: boolean;
}

const NONE: Constructors = { names: [], isOpen: false };
const UNSEEN: Constructors = { names: [], isOpen: true };

/** Which typed array constructors a callee stands for, through variables, conditions, tables and calls. */
export const constructorsOf: (file: Analysis, node: Node) => Constructors = query(
  UNSEEN,
  (file, wrapped: Node): Constructors => {
    const node = unwrap(wrapped);
    if (node.type === "Literal") return NONE;
    const global = globalNameOf(file, node);
    if (global === "undefined") return NONE;
    if (global !== undefined) return TYPED_ARRAYS.has(global) ? { names: [global], isOpen: false } : UNSEEN;
    const choices = choicesFor(file, node);
    if (choices.length === 0 || choices.length > MAX_CHOICES) return UNSEEN;
    const all = choices.map((choice) => (choice ? constructorsOf(file, choice) : UNSEEN));
    return { names: [...new Set(all.flatMap(({ names }) => names))], isOpen: all.some(({ isOpen }) => isOpen) };
  },
  NONE,
);

/** Undefined stands for a value that the file does not show. */
function choicesFor(file: Analysis, node: Node): (Node | undefined)[] {
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
  if (node.type === "LogicalExpression") return node.operator === "&&" ? [node.right] : [node.left, node.right];
  if (isElement(node)) return entriesOf(originOf(file, node.object));
  if (node.type === "CallExpression") {
    const fn = functionOf(file, node.callee);
    const method = methodOf(node);
    if (fn) return returnedBy(file, fn);
    return method?.name === "get" ? valuesOfMap(originOf(file, method.object)) : [];
  }
  return reachingWrites(file, node)
    .slice(0, MAX_CHOICES + 1)
    .flatMap(({ value, parameter }) => {
      if (!parameter) return [value];
      const { values, isOpen } = argumentsFor(file, parameter);
      return isOpen ? [...values, undefined] : values;
    });
}

function entriesOf(table: Node): (Node | undefined)[] {
  if (table.type === "ArrayExpression") return table.elements.filter((item) => item !== null);
  if (table.type !== "ObjectExpression") return [];
  return table.properties.map((property) => (property.type === "Property" ? property.value : undefined));
}

function valuesOfMap(map: Node): (Node | undefined)[] {
  const [pairs] = map.type === "NewExpression" ? map.arguments : [];
  return (pairs ? entriesOf(unwrap(pairs)) : []).map((pair) => pair && entriesOf(pair)[1]);
}
