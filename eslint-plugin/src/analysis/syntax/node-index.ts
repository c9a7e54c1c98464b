import type { TSESTree } from "@typescript-eslint/utils";
import { addTo, countUpTo } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import { bodyOf, type Call, type FunctionNode, isFunction, keyName, nameOf, type Node } from "./ast";
import { isCompiledModule } from "./compiled";
import { parameterPattern } from "./declarations";
import { mayPlaceBits } from "./signs-in-text";
import { visitAll } from "./walk";

export type Role = "shift" | "join" | "mask" | "scale";

const OPERATORS: Record<Role, string> = { shift: "<< >> >>>", join: "| ^ +", mask: "&", scale: "* /" };

const ROLES = new Map<string, Role>();
for (const role of Object.keys(OPERATORS) as Role[]) {
  for (const operator of OPERATORS[role].split(" ")) ROLES.set(operator, role).set(`${operator}=`, role);
}

type Binary = TSESTree.BinaryExpression | TSESTree.AssignmentExpression;

/** Each list is in source order. Compiled functions are left out: nobody mends them, and every line of one has bit operators. */
interface NodeIndex {
  calls: Call[];
  /** By the last name of the callee, or "" where it has none. */
  callsByName: Map<string, Call[]>;
  operations: Binary[];
  /** The operations that can place bits, by what they do. */
  placing: Record<Role, Binary[]>;
  /** Every place that names a property: member expressions, patterns, literals and class members. */
  properties: Map<string, Node[]>;
  logicals: TSESTree.LogicalExpression[];
  switches: TSESTree.SwitchStatement[];
  /** Each `~x`. */
  complements: TSESTree.UnaryExpression[];
  returns: TSESTree.ReturnStatement[];
  throws: Node[];
  /** The numbers that are too large for the positive half of a signed byte, or just fill it. */
  wideLiterals: Node[];
  hasTypes: boolean;
  hasInstanceChecks: boolean;
}

export const nodeIndex = perFile((file): NodeIndex => {
  const index: NodeIndex = {
    calls: [],
    callsByName: new Map(),
    operations: [],
    placing: { shift: [], join: [], mask: [], scale: [] },
    properties: new Map(),
    logicals: [],
    switches: [],
    complements: [],
    returns: [],
    throws: [],
    wideLiterals: [],
    hasTypes: false,
    hasInstanceChecks: false,
  };
  const addProperty = (name: string | undefined, node: Node): void => {
    if (name !== undefined) addTo(index.properties, name, node);
  };
  let skippedUntil = 0;
  visitAll(file, (node) => {
    if (node.range[0] < skippedUntil) return;
    switch (node.type) {
      // Half of all nodes, which need not be compared with the other cases.
      case "Identifier":
        break;
      case "Literal":
        if (typeof node.value === "number" && node.value >= 0x7f) index.wideLiterals.push(node);
        break;
      case "CallExpression":
      case "NewExpression":
        index.calls.push(node);
        addTo(index.callsByName, nameOf(node.callee) ?? "", node);
        break;
      case "BinaryExpression":
      case "AssignmentExpression": {
        index.operations.push(node);
        const role = ROLES.get(node.operator);
        if (role) index.placing[role].push(node);
        else if (node.operator === "instanceof") index.hasInstanceChecks = true;
        break;
      }
      case "MemberExpression":
        addProperty(keyName(node.property, node.computed), node);
        break;
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        addProperty(keyName(node.key, node.computed), node);
        break;
      case "TSEnumMember":
        addProperty(keyName(node.id, false), node);
        break;
      case "TSParameterProperty":
        addProperty(keyName(parameterPattern(node), false), node);
        break;
      case "LogicalExpression":
        index.logicals.push(node);
        break;
      case "UnaryExpression":
        if (node.operator === "~") index.complements.push(node);
        break;
      case "SwitchStatement":
        index.switches.push(node);
        break;
      case "ReturnStatement":
        index.returns.push(node);
        break;

      case "ThrowStatement":
        index.throws.push(node);
        break;
      case "TSTypeAnnotation":
      case "TSAsExpression":
      case "TSTypeAssertion":
        index.hasTypes = true;
        break;
      default:
        if (isFunction(node) && isCompiledModule(file, node.parent)) skippedUntil = node.range[1];
    }
  });

  return index;
});

/** The operations of one kind, or none in a file that has no shift or radix for them to work with. */
export function placingOperations(file: Analysis, role: Role): readonly Binary[] {
  return mayPlaceBits(file) ? nodeIndex(file).placing[role] : [];
}

/** The part of a list in source order that one function runs itself. */
function directlyIn<Item extends Node>(nodes: readonly Item[], body: Node): Item[] {
  return (body.parent ? between(nodes, ...body.range) : nodes).filter((node) => bodyOf(node) === body);
}

export const returnedBy = cached((file, fn: FunctionNode): Node[] => {
  if (fn.generator) return [];
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return directlyIn(nodeIndex(file).returns, fn).flatMap(({ argument }) => argument ?? []);
});

/** The part of a list in source order that starts between two positions. */
export function between<Item extends Node>(nodes: readonly Item[], start: number, end: number): Item[] {
  const startOf = (node: Node): number => node.range[0];
  return nodes.slice(countUpTo(nodes, start - 1, startOf), countUpTo(nodes, end - 1, startOf));
}
