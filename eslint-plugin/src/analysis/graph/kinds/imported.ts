import type { Analysis } from "../../file";
import {
  importBehind,
  importedField,
  importedType,
  importedValue,
  resultOfImport,
} from "../../program/imports/questions";
import type { Slot } from "../../program/slots";
import { storageOfType } from "../../program/types/annotations";
import { storageInTag } from "../../program/types/jsdoc";
import { isOpenKind, isSettled, refine, type Storage, UNKNOWN } from "../../program/types/storage";
import { type FunctionNode, memberOf, type Node } from "../../syntax/ast";
import { storageOfSlot } from "./inputs";
import { storageOf, storageReturnedBy } from "./storage";

/** What an imported name, or a member of something imported, holds. */
export function importedStorage(file: Analysis, node: Node): Storage | undefined {
  const value =
    importedValue(file, node, storageOfExport) ??
    importedField(file, node, storageOfField) ??
    (memberOf(node) && storageOfImportedCall(file, node));
  return value && isSettled(value) ? value : refine(value ?? UNKNOWN, importedType(file, node, storageOfType));
}

export function storageOfImportedCall(file: Analysis, call: Node): Storage | undefined {
  return resultOfImport(file, importBehind(file, call), storageOfResult);
}

function storageOfResult(file: Analysis, fn: FunctionNode): Storage {
  return forOtherFiles(storageReturnedBy(file, fn));
}

function storageOfExport(file: Analysis, value: Node): Storage {
  return forOtherFiles(storageOf(file, value));
}

function storageOfField(file: Analysis, field: Slot): Storage {
  return forOtherFiles(refine(storageOfSlot(file, field), storageInTag(file, field)));
}

/** What holds on some paths only may depend on arguments that the importing file never passes. */
function forOtherFiles(storage: Storage): Storage {
  const { kind, basis, span } = storage;
  if (isOpenKind(storage) || (basis === "hint" && kind === "buffer")) return UNKNOWN;
  return span === "outside" || (span && basis === "hint") ? { ...storage, span: "unknown" } : storage;
}
