import type { TSESTree } from "@typescript-eslint/utils";
import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { wordSet } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import {
  bodyOf,
  closest,
  destructured,
  type FunctionNode,
  isClass,
  isFunction,
  memberOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { parameterPattern, someNode } from "../syntax/nodes";

export interface Write {
  site: Node;
  /** The expression stored. For `a += b` it is the assignment, and for `const { a } = b` the property. */
  value?: Node;
  /** Set for `for (const x of list)` and `const [x] = list`. */
  element?: { list: Node; index?: number };
  /** Set for the value that a parameter has on entry. */
  parameter?: { fn: FunctionNode; index: number };
  /** When the write takes effect. See `timeOf`. */
  time: number;
}

/** A variable or a field: somewhere a value is kept under a name. */
export interface Slot {
  id: number;
  name: string;
  kind: "variable" | "parameter" | "import" | "field";
  /** In order of time. */
  writes: Write[];
  reads: Node[];
  /** The identifier or class member that carries any annotation. */
  declaration?: Node;
  /** Whether code that the analysis cannot see may use it. */
  isExposed: boolean;
}

const SCOPELESS = wordSet(`
  Identifier MemberExpression BinaryExpression CallExpression AssignmentExpression NewExpression UpdateExpression
  UnaryExpression LogicalExpression ConditionalExpression VariableDeclarator VariableDeclaration ExpressionStatement
  IfStatement ReturnStatement
`);

const slotCounter = perFile(() => ({ next: 0 }));

export function newSlot(file: Analysis, name: string, kind: Slot["kind"]): Slot {
  return { id: slotCounter(file).next++, name, kind, writes: [], reads: [], isExposed: false };
}

/** A position in the source, except that the update clause of a `for` comes after the body. */
export function timeOf(node: Node, position: number): number {
  for (let inner = node; inner.parent && !inner.type.endsWith("Statement"); inner = inner.parent) {
    const loop = inner.parent;
    if (loop.type === "ForStatement" && loop.update === inner) {
      return loop.range[1] - 0.75 + (position - inner.range[0]) / (2 * (inner.range[1] - inner.range[0]));
    }
  }
  return position;
}

/** Libraries that also run in browsers write `declare const Buffer`, which is still Node's own. */
function isAmbientBuffer({ name, defs: [definition] }: Scope.Variable): boolean {
  return name === "Buffer" && definition?.node.type === "VariableDeclarator" && definition.node.parent.declare;
}

export function variableNamed(file: Analysis, name: string, at: Node): Scope.Variable | undefined {
  // ESLint caches a scope by node, so asking once for the whole block is much cheaper than for each name in it.
  let block = at;
  while (block.parent?.parent && SCOPELESS.has(block.type)) block = block.parent;
  for (let scope: Scope.Scope | null = file.sourceCode.getScope(block); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable.defs.length > 0 && !isAmbientBuffer(variable) ? variable : undefined;
  }
  return undefined;
}

/** Whether an expression would mean the same at another place. */
export function isVisibleAt(file: Analysis, expression: Node, place: Node): boolean {
  return !someNode(file, expression, (node) => {
    if (node.type === "ThisExpression") return closest(node, isClass) !== closest(place, isClass);
    if (node.type !== "Identifier" || (node.parent.type === "MemberExpression" && node.parent.object !== node))
      return false;
    const variable = variableNamed(file, node.name, node);
    const declaration = variable?.identifiers[0];
    const isDeclaredLater =
      declaration !== undefined && declaration.range[0] > place.range[0] && bodyOf(declaration) === bodyOf(place);
    return variable !== variableNamed(file, node.name, place) || isDeclaredLater;
  });
}

/** The name of the built-in that a node refers to, such as "Uint8Array" or "Math.floor". */
export function globalNameOf(file: Analysis, wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") {
    if (!variableNamed(file, node.name, node)) return node.name;
    return node.name.endsWith("Buffer") && isNodeBuffer(file, node) ? "Buffer" : undefined;
  }
  const member = memberOf(node);
  const object = member && unwrap(member.object);
  if (object?.type !== "Identifier") return undefined;
  const owner = globalNameOf(file, object);
  if (owner === undefined) return undefined;
  return /^(globalThis|window|self|global)$/.test(owner) ? member?.name : `${owner}.${member?.name ?? ""}`;
}

/** Node's Buffer as imported, or its constructor as `Buffer[Symbol.species]` gives it. */
function isNodeBuffer(file: Analysis, node: TSESTree.Identifier): boolean {
  const value = variableSlot(file, node)?.writes[0]?.value;
  if (value?.type === "MemberExpression" && file.sourceCode.getText(value) === "Buffer[Symbol.species]") return true;
  return node.name === "Buffer" && /(^|[:/-])buffer\/?$/.test(importOf(file, node)?.specifier ?? "");
}

export interface Import {
  specifier: string;
  /** The exported name, or "*" for the module as a whole. */
  name: string;
}

/** What a name or member was imported as, by `import` or by `require`. */
export function importOf(file: Analysis, wrapped: Node, depth = 0): Import | undefined {
  const node = unwrap(wrapped);
  if (depth > 4) return undefined;
  if (node.type === "CallExpression") {
    const [argument] = node.arguments;
    const isRequire = node.callee.type === "Identifier" && node.callee.name === "require";
    return isRequire && argument?.type === "Literal" ? { specifier: String(argument.value), name: "*" } : undefined;
  }
  const member = memberOf(node);
  if (member) {
    const module = importOf(file, member.object, depth + 1);
    return module && { specifier: module.specifier, name: member.name };
  }
  const slot = node.type === "Identifier" ? variableSlot(file, node) : undefined;
  const write = slot?.writes.length === 1 ? slot.writes[0] : undefined;
  if (write?.value) return importOf(file, write.value, depth + 1);
  const binding = write?.site;
  if (binding?.parent?.type !== "ImportDeclaration") return undefined;
  const imported = binding.type === "ImportSpecifier" ? binding.imported : undefined;
  const name = imported?.type === "Identifier" ? imported.name : (imported?.value ?? "*");
  return { specifier: binding.parent.source.value, name };
}

export const variableSlot = cached((file, node: TSESTree.Identifier): Slot | undefined => {
  const variable = variableNamed(file, node.name, node);
  return variable && slotOfVariable(file, variable);
});

const slotOfVariable = cached((file, variable: Scope.Variable): Slot => {
  const slot = newSlot(file, variable.name, "variable");
  for (const definition of variable.defs) {
    const node: Node = definition.node;
    slot.declaration ??= definition.name;
    const statement = node.type === "VariableDeclarator" ? node.parent : node;
    if (statement.parent.type.startsWith("Export")) slot.isExposed = true;
    switch (definition.type as string) {
      case "Parameter":
        slot.kind = "parameter";
        slot.writes.push(entryWrite(node, definition.name));
        break;
      case "ImportBinding":
        slot.kind = "import";
        slot.writes.push({ site: node, time: -1 });
        break;
      case "FunctionName":
      case "ClassName":
      case "TSEnumName":
        if (node.type !== "TSDeclareFunction") slot.writes.push({ site: node, value: node, time: -1 });
        break;
      case "TSEnumMemberName":
        slot.writes.push({ site: node, value: (node as TSESTree.TSEnumMember).initializer, time: -1 });
        break;
      case "CatchClause":
        slot.writes.push({ site: definition.name, time: definition.name.range[1] });
        break;
    }
  }
  let lastWritten: Node | undefined;
  for (const reference of variable.references) {
    const { identifier } = reference;
    if (reference.isRead() && !isInType(identifier)) {
      slot.reads.push(identifier);
    }
    const isParameterDefault = slot.kind === "parameter" && identifier === slot.declaration;
    if (reference.isWrite() && identifier !== lastWritten && !isParameterDefault) slot.writes.push(writeTo(identifier));
    lastWritten = identifier;
  }
  slot.writes.sort((a, b) => a.time - b.time);
  return slot;
});

function isInType({ parent }: Node): boolean {
  return parent?.type.startsWith("TS") === true && /^TS(Type|Qualified|Class|Interface)(?!Assertion)/.test(parent.type);
}

function entryWrite(fn: Node, name: Node): Write {
  const entry = { site: name, time: name.range[1] };
  if (!isFunction(fn)) return entry;
  const parameters = fn.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
  const index = parameters.findIndex((parameter) => parameterPattern(parameter) === name);
  if (index >= 0) return { ...entry, parameter: { fn, index } };
  return name.parent?.type === "Property" ? { ...entry, value: name.parent } : entry;
}

/** Describes the write whose target is the given name or member. */
export function writeTo(target: Node): Write {
  const site = writerOf(target) ?? target.parent ?? target;
  const write: Write = { site, time: timeOf(site, site.range[1]) };
  switch (site.type) {
    case "VariableDeclarator":
      return site.init ? { ...write, value: site.init } : loopWrite(site.parent.parent, write);
    case "AssignmentExpression":
      return { ...write, value: /^(=|&&=|\|\|=|\?\?=)$/.test(site.operator) ? site.right : site };
    case "ForOfStatement":
    case "ForInStatement":
      return loopWrite(site, write);
    case "Property":
      return { ...write, value: site, time: patternTime(site) };
    case "ArrayPattern": {
      const index = site.elements.indexOf(target as TSESTree.Identifier);
      return { ...write, element: { list: destructured(site), index }, time: patternTime(site) };
    }
    default:
      return write;
  }
}

function patternTime(part: Node): number {
  let whole = part;
  while (whole.parent && /Pattern$|^Property$/.test(whole.type)) whole = whole.parent;
  return timeOf(whole, whole.range[1]);
}

function loopWrite(loop: Node, write: Write): Write {
  if (loop.type !== "ForOfStatement" && loop.type !== "ForInStatement") return write;
  const element = loop.type === "ForOfStatement" ? { list: loop.right } : undefined;
  return { site: loop.left, element, time: loop.body.range[0] };
}
