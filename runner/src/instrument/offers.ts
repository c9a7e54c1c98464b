// For `--call`: the functions around a line hand themselves to the watcher, whether or not they are exported.
import type { TSESTree } from "@typescript-eslint/utils";
import { Positions } from "./positions";
import type { Rewrite } from "./scope";
import { type Source, WATCHER } from "./sites";
import { childrenOf, type FunctionNode, isFunction, keyOf, namesBoundBy, type Node } from "./syntax";

export interface Parameter {
  /** Absent for a pattern. */
  name?: string;
  /** The properties that are taken from it. */
  members: string[];
  isOptional: boolean;
  start: { line: number; column: number };
}

/** What is known of a function that may be called. */
export interface Offer {
  name?: string;
  line: number;
  /** Its place in the module's JavaScript. */
  range: [number, number];
  parameters: Parameter[];
  /** How to reach it from the value that is offered. */
  access: "itself" | "new" | "member" | "instance";
  key?: string;
}

export function offering(source: Source, program: TSESTree.Program): Rewrite["defined"] {
  const positions = new Positions(source);
  const { line } = source.target ?? {};
  const parents = parentsIn(program);

  return (node, _, scope) => {
    if (!isFunction(node)) return;
    const parent = parents.get(node) as Node;
    const start = positions.at((parent.type === "MethodDefinition" ? parent : node).range[0]).line;
    if (line !== undefined && (line < start || line > positions.at(node.range[1] - 1).line)) return;
    const parameters = node.params.map((each) => parameterOf(each, node, positions));
    const facts = { name: node.id?.name, line: start, range: node.range, parameters };
    const offer = (access: Offer["access"], key?: string) =>
      `${WATCHER}.offer(${JSON.stringify({ ...facts, access, key } satisfies Offer)},`;
    const holder = parents.get(parent);

    if (node.type === "FunctionDeclaration" && node.id) {
      scope.opening.push(`if(typeof ${node.id.name}=="function")${offer("itself")}${node.id.name});`);
    } else if ((parent.type === "MethodDefinition" || parent.type === "PropertyDefinition") && holder) {
      const key = keyOf(parent.key, parent.computed);
      const access = parent.static ? "member" : key === "constructor" ? "new" : "instance";
      scope.rewrite.edits.prependRight(holder.range[1] - 1, `;static{${offer(access, key)}this)}`);
    } else if (parent.type === "Property" && holder) {
      scope.wrap(holder, `(${offer("member", keyOf(parent.key, parent.computed))}`, "))");
    } else if (parent.type === "AssignmentExpression") {
      const [access, key, owner] = assignedAs(parent.left, source.text);
      scope.wrap(parent, `(${offer(access, key)}(`, owner ? `,${owner})))` : ")))");
    } else if (parent.type !== "CallExpression" && parent.type !== "NewExpression") {
      scope.wrap(node, `(${offer("itself")}`, node.type === "FunctionDeclaration" ? "));" : "))");
    }
  };
}

/** A method needs its object, and one on a prototype its class. */
function assignedAs(target: Node, text: string): [access: Offer["access"], key?: string, owner?: string] {
  const key = target.type === "MemberExpression" ? keyOf(target.property, target.computed) : undefined;
  if (target.type !== "MemberExpression" || key === undefined) return ["itself"];
  const owner = text.slice(...target.object.range);
  if (!/^[\w$.]+$/.test(owner)) return ["itself"];
  return owner.endsWith(".prototype") ? ["instance", key, `${owner}.constructor`] : ["member", key, owner];
}

function parentsIn(root: Node, parents = new Map<Node, Node>()): Map<Node, Node> {
  for (const child of childrenOf(root)) parentsIn(child, parents.set(child, root));
  return parents;
}

function parameterOf(node: Node, owner: FunctionNode, positions: Positions): Parameter {
  const pattern = node.type === "AssignmentPattern" ? node.left : node;
  const name = pattern.type === "Identifier" ? pattern.name : undefined;
  const members = name === undefined ? keysOf(pattern) : membersOf(name, owner.body);
  const isOptional = node.type === "AssignmentPattern" || node.type === "RestElement";
  return { name, members: [...new Set(members)], isOptional, start: positions.at(node.range[0]) };
}

function keysOf(pattern: Node): string[] {
  if (pattern.type !== "ObjectPattern") return [];
  return pattern.properties.flatMap((each) =>
    each.type === "Property" ? (keyOf(each.key, each.computed) ?? []) : namesBoundBy(each),
  );
}

function membersOf(name: string, node: Node): string[] {
  const isIt = (other: Node | null) => other?.type === "Identifier" && other.name === name;
  if (node.type === "VariableDeclarator" && isIt(node.init)) return keysOf(node.id);
  const key = node.type === "MemberExpression" && isIt(node.object) ? keyOf(node.property, node.computed) : undefined;
  return key === undefined ? childrenOf(node).flatMap((child) => membersOf(name, child)) : [key];
}
