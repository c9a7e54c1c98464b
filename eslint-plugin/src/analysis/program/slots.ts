import type { TSESTree } from "@typescript-eslint/utils";
import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { wordSet } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import type { Node } from "../syntax/ast";
import { enumValueOf } from "../syntax/literals";
import { variableNamed } from "./scopes";
import { entryWrite, newWrite, sortByTime, type Write, writeTo } from "./writes";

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

const slotCounter = perFile(() => ({ next: 0 }));

export function newSlot(file: Analysis, name: string, kind: Slot["kind"]): Slot {
  return { id: slotCounter(file).next++, name, kind, writes: [], reads: [], declaration: undefined, isExposed: false };
}

export const variableSlot = cached((file, node: TSESTree.Identifier): Slot | undefined => {
  const variable = variableNamed(file, node.name, node);
  const definition = variable?.defs[0]?.node;
  return definition?.type === "ClassDeclaration" && definition.id?.name === node.name
    ? declaredSlot(file, definition)
    : variable && slotOfVariable(file, variable);
});

/** The variable that a function or class declaration makes. */
export function declaredSlot(
  file: Analysis,
  declaration: TSESTree.FunctionDeclaration | TSESTree.ClassDeclaration,
): Slot | undefined {
  const [variable] = declaration.id ? file.sourceCode.getDeclaredVariables(declaration) : [];
  return variable && slotOfVariable(file, variable);
}

/** Inside a class its name is a second variable, which stands for the same thing. */
function referencesTo(file: Analysis, variable: Scope.Variable): readonly Scope.Reference[] {
  const declaration = variable.defs[0]?.node;
  if (declaration?.type !== "ClassDeclaration") return variable.references;
  const references = file.sourceCode.getDeclaredVariables(declaration).flatMap((each) => each.references);
  return references.sort((a, b) => a.identifier.range[0] - b.identifier.range[0]);
}

const slotOfVariable = cached((file, variable: Scope.Variable): Slot => {
  const slot = newSlot(file, variable.name, "variable");
  for (const definition of variable.defs) addDefinition(slot, definition);
  let previous: Node | undefined;
  for (const reference of referencesTo(file, variable)) {
    const { identifier } = reference;
    if (reference.isRead() && !isInType(identifier)) slot.reads.push(identifier);
    // A name with a default is listed twice, and a parameter's default is part of its value on entry.
    const isCounted = identifier === previous || (slot.kind === "parameter" && identifier === slot.declaration);
    if (reference.isWrite() && !isCounted) slot.writes.push(writeTo(identifier));
    previous = identifier;
  }
  sortByTime(slot.writes);
  return slot;
});

function addDefinition(slot: Slot, { type, node, name }: Scope.Variable["defs"][number]): void {
  slot.declaration ??= name;
  const statement = node.type === "VariableDeclarator" ? node.parent : node;
  if ((type as string) !== "Parameter" && statement.parent.type.startsWith("Export")) slot.isExposed = true;
  switch (type as string) {
    case "Parameter":
      slot.kind = "parameter";
      slot.writes.push(entryWrite(node, name));
      break;
    case "ImportBinding":
      slot.kind = "import";
      slot.writes.push(newWrite(node, -1));
      break;
    case "FunctionName":
    case "ClassName":
    case "TSEnumName":
      if (node.type !== "TSDeclareFunction") slot.writes.push(newWrite(node, -1, node));
      break;
    case "TSEnumMemberName":
      slot.writes.push(newWrite(node, -1, enumValueOf(node as TSESTree.TSEnumMember)));
      break;
    case "CatchClause":
      slot.writes.push(newWrite(name, name.range[1]));
      break;
  }
}

const TYPE_POSITIONS = wordSet(
  "TSTypeReference TSTypeQuery TSTypePredicate TSQualifiedName TSClassImplements TSInterfaceHeritage",
);

function isInType({ parent }: Node): boolean {
  return parent !== undefined && TYPE_POSITIONS.has(parent.type);
}
