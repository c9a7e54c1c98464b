import type { Analysis } from "../../file";
import { mayBeOverridden } from "../../graph/kinds/overrides";
import { isByteArray, isOpenKind, isView, type Storage } from "../../program/types/storage";
import type { Node } from "../../syntax/ast";
import { storageOf } from "./storage";

// Each gives the fact itself, for a fix to rest on, or undefined where it is not proven.

function provenTo(holds: (storage: Storage) => boolean): (file: Analysis, node: Node) => Storage | undefined {
  return (file, node) => {
    const storage = storageOf(file, node);
    return storage.basis === "proof" && holds(storage) ? storage : undefined;
  };
}

export const provenDataView = provenTo(({ kind }) => kind === "dataview");

/** A DataView on which a method is the built-in one, with its big-endian default. */
export function provenViewMethod(file: Analysis, view: Node, method: string): Storage | undefined {
  return mayBeOverridden(file, view, method) ? undefined : provenDataView(file, view);
}

/** A Uint8Array, Int8Array, Uint8ClampedArray or Buffer. */
export const provenByteArray = provenTo(isByteArray);

/** A typed array or a DataView. */
export const provenView = provenTo(isView);

/** An ArrayBuffer or a SharedArrayBuffer. */
export const provenArrayBuffer = provenTo(({ kind }) => kind === "buffer");

/** A view whose elements are not known, such as an `ArrayBufferView`, may still be a DataView. */
export const provenNotDataView = provenTo(
  (storage) => !isOpenKind(storage) && (storage.kind === "typed" ? storage.element !== undefined : !isView(storage)),
);
