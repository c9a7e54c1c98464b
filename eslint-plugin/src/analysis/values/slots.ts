import type { TSESTree } from "@typescript-eslint/utils";
import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, cached, perFile } from "../file";
import type { Node } from "../syntax/ast";
import { variableNamed } from "./scopes";
import { entryWrite, type Write, writeTo } from "./writes";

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
  return { id: slotCounter(file).next++, name, kind, writes: [], reads: [], isExposed: false };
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
