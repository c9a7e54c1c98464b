import { wordSet } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { maySayHostOrder, saysAccessor, saysHostOrder } from "../../knowledge/hints/memory";
import { METHOD_RESULTS } from "../../knowledge/platform/results";
import { importOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { variableSlot } from "../../program/slots";
import {
  bodyOf,
  callOf,
  consumerOf,
  isCondition,
  isElement,
  memberOf,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { comparisonOf, operationOn } from "../../syntax/operations";
import { storageOf } from "../../values/kinds/storage";
import { scalarAccessOf } from "../../graph/accessors";
import { type ViewCall, viewCallOf, viewsIn, viewsSharing } from "../../values/memory/views";
import { numberOf, numericOf } from "../../values/numbers/constants";
import { followUses } from "../flow";
import { reinterpretationOf } from "./reinterpretations";
import { mergeAllViewUses, type Touch, viewUseOf } from "./view-use";

/** An expression whose value tells the host's byte order. */
export interface Probe {
  node: Node;
  /** The views that it works through. An imported probe has none. */
  views: readonly ViewCall[];
}

export const probesIn = perFile((file): Probe[] => {
  const groups = new Set(
    viewsIn(file)
      .filter((view) => reinterpretationOf(file, view))
      .map((view) => viewsSharing(file, view)),
  );
  return [
    ...[...groups].flatMap((views) => localProbes(file, views)),
    ...importedProbes(file).map((node) => ({ node, views: [] })),
  ];
});

/** A probe writes a constant at one width, and tests what it reads back at another. */
function localProbes(file: Analysis, views: readonly ViewCall[]): Probe[] {
  const allocation = views[0] && storageOf(file, views[0].call).allocation;
  if (!allocation || views.length > 16) return [];
  const { touches } = mergeAllViewUses(
    [allocation, ...views.map(({ call }) => call)].map((node) => viewUseOf(file, node)),
  );
  const writes = touches.filter(({ kind }) => kind === "write").toSorted((a, b) => a.node.range[0] - b.node.range[0]);
  const isAtOwnWidth = ({ node }: Touch): boolean => isElement(node) && originOf(file, node.object) === allocation;
  const readsBack = writes.every(isAtOwnWidth) ? touches.filter((touch) => !isAtOwnWidth(touch)) : touches;
  return readsBack
    .filter(
      ({ kind, node }) =>
        kind === "read" &&
        readsFixedPlace(file, node) &&
        holdsConstant(file, allocation, writes, node) &&
        isTested(file, node),
    )
    .map(({ node }) => ({ node, views }));
}

function readsFixedPlace(file: Analysis, read: Node): boolean {
  if (isElement(read)) return numberOf(file, read.property) !== undefined;
  return (
    read.type === "VariableDeclarator" ||
    scalarAccessOf(file, read) !== undefined ||
    METHOD_RESULTS.get(methodOf(read)?.name ?? "")?.kind === "string"
  );
}

function holdsConstant(file: Analysis, allocation: Node, writes: Touch[], read: Node): boolean {
  const earlier = writes.filter(({ node }) => bodyOf(node) === bodyOf(read) && node.range[0] < read.range[0]);
  if (earlier.length > 0)
    return isTelling(
      file,
      earlier.map(({ node }) => storedValue(file, node)),
    );
  const values = [...initialValues(file, allocation), ...writes.map(({ node }) => storedValue(file, node))];
  return isTelling(file, bodyOf(allocation) === bodyOf(read) ? initialValues(file, allocation) : values);
}

function isTelling(file: Analysis, values: (Node | undefined)[]): boolean {
  const constants = values.map((value) => numericOf(file, value));
  return !constants.includes(undefined) && constants.some((constant) => !Object.is(Number(constant), 0));
}

function storedValue(file: Analysis, write: Node): Node | undefined {
  const writer = writerOf(write);
  return writer?.type === "AssignmentExpression" ? writer.right : scalarAccessOf(file, write)?.value;
}

const isTested: (file: Analysis, node: Node) => boolean = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  stored: () => false,
  held: (_, holder, later) => later || saysHostOrder(holder.name),
  consumed(file, node) {
    const user = consumerOf(node);
    if (
      isCondition(node) ||
      comparisonOf(node) ||
      node.type === "VariableDeclarator" ||
      user.type === "SwitchStatement"
    )
      return true;
    const operation = operationOn(node);
    if (operation) return isTested(file, operation.node);
    return isElement(user) || (user.type === "CallExpression" && nameOf(user.callee) === "Boolean");
  },
});

const IMPORTING = wordSet("Identifier MemberExpression CallExpression");

function mayImportProbe(declaration: Node, name: string): boolean {
  if (declaration.type !== "VariableDeclarator") return declaration.type.startsWith("Import");
  const source = declaration.init && unwrap(declaration.init);
  if (!source || !IMPORTING.has(source.type)) return false;
  return declaration.id.type === "ObjectPattern" || maySayHostOrder(name) || maySayHostOrder(nameOf(source) ?? "");
}

function importedProbes(file: Analysis): Node[] {
  const probes: Node[] = [];
  const isImported = (node: Node): boolean => importOf(file, node) !== undefined;
  for (const [name, mentions] of nodeIndex(file).properties) {
    if (!maySayHostOrder(name) || !saysHostOrder(name)) continue;
    const members = mentions.filter((node) => node.type === "MemberExpression");
    probes.push(...members.filter((member) => isImported(member) || (name === "endianness" && callOf(member))));
  }
  for (const scope of file.sourceCode.scopeManager?.scopes.slice(0, 3) ?? []) {
    for (const {
      identifiers: [identifier],
      references,
      defs,
    } of scope.variables) {
      if (!identifier || !defs.some(({ node }) => mayImportProbe(node, identifier.name))) continue;
      const name = references[0]?.identifier;
      if (name?.type !== "Identifier") continue;
      const imported = importOf(file, name);
      if (imported && (saysHostOrder(imported.name) || saysHostOrder(name.name)))
        probes.push(...(variableSlot(file, name)?.reads ?? []));
    }
  }
  // An enum member such as `Endianness.Little`, or a helper such as `readLE`, names an order without testing the host.
  return probes.filter(
    (node) =>
      !saysAccessor(nameOf(node)) &&
      !(consumerOf(node).type === "MemberExpression" && memberOf(consumerOf(node))?.object === node),
  );
}

/** The values that an array is made with, where they are listed. */
function initialValues(file: Analysis, allocation: Node): (Node | undefined)[] {
  const method = methodOf(allocation);
  if (method?.name === "of") return method.args;
  const source = viewCallOf(file, allocation)?.source ?? method?.args[0];
  const list = source && originOf(file, source);
  return list?.type === "ArrayExpression" ? list.elements.map((item) => item ?? undefined) : [];
}
