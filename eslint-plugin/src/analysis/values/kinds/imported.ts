import type { Analysis } from "../../file";
import { importedField, importedResult, importedType, importedValue } from "../../program/imports/questions";
import type { Slot } from "../../program/slots";
import { type Call, type FunctionNode, memberOf, type Node } from "../../syntax/ast";
import { storageOfType } from "./annotations";
import { isOpenKind, type Storage, UNKNOWN } from "./kinds";
import { isSettled, refine, storageOf, storageOfSlot, storageReturnedBy } from "./storage";

/** What an imported name, or a member of something imported, holds. */
export function importedStorage(file: Analysis, node: Node): Storage | undefined {
  const value =
    importedValue(file, node, storageOfValue) ??
    importedField(file, node, storageOfField) ??
    (memberOf(node) && importedResult(file, node, storageOfResult));
  return value && isSettled(value) ? value : refine(value ?? UNKNOWN, importedType(file, node, storageOfType));
}

export function storageOfImportedCall(file: Analysis, call: Call): Storage | undefined {
  return importedResult(file, call, storageOfResult);
}

function storageOfResult(file: Analysis, fn: FunctionNode): Storage {
  const declared = fn.returnType && storageOfType(file, fn.returnType.typeAnnotation);
  return forOtherFiles(refine(storageReturnedBy(file, fn), declared));
}

function storageOfValue(file: Analysis, value: Node): Storage {
  return forOtherFiles(storageOf(file, value));
}

function storageOfField(file: Analysis, field: Slot): Storage {
  return forOtherFiles(storageOfSlot(file, field));
}

/** What holds on some paths only may depend on arguments that the importing file never passes. */
function forOtherFiles(storage: Storage): Storage {
  const { kind, basis, span } = storage;
  if (isOpenKind(storage) || (basis === "hint" && kind === "buffer")) return UNKNOWN;
  return span === "outside" || (span && basis === "hint") ? { ...storage, span: "unknown" } : storage;
}
