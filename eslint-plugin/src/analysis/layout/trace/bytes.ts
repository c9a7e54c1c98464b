import { storageOf } from "../../graph/kinds/storage";
import { type Scalar, UINT8 } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { assumedBytes, load } from "./cells";
import { choose, operate } from "./operators";
import type { Run } from "./run";
import { constant, minus, plus, termOf, times, unknown, ZERO } from "./terms";
import { type Bytes, type Choice, isOpenable, type Term, type Unknown, type Value } from "./values";

const NEVER_BYTES = new Set(["number", "bigint", "string"]);

/** A value taken as bytes. `node` is its code, whose kind the rest of the analysis may know. */
export function bytesOf(run: Run, value: Value, node?: Node): Bytes | undefined {
  if (value.kind === "bytes") return value;
  if (value.kind === "instance") {
    return value.isList || !value.code ? (value.bytes ??= assumedBytes(value.label)) : undefined;
  }
  if (!isOpenable(value) || value.type) return undefined;
  const storage = node && run.top && (value.bytes?.isAssumed ?? true) ? storageOf(run.frame.file, node) : undefined;
  if (storage && NEVER_BYTES.has(storage.kind) && storage.basis === "proof") return undefined;
  const related = value.kind === "choice" ? eitherBytes(run, value) : value.kind === "unknown" && backingOf(run, value);
  const bytes = (value.bytes ??= related || assumedBytes(value.label));
  const element = storage?.kind === "typed" ? storage.element : undefined;
  if (element ?? storage?.kind === "dataview") Object.assign(bytes, { element, isAssumed: false });
  return bytes;
}

/** `view.buffer`, for something that the code treats as a view by asking for its `byteOffset`. */
function backingOf(run: Run, { member }: Unknown): Bytes | undefined {
  const owner = member?.name === "buffer" && isOpenable(member.owner) ? member.owner : undefined;
  const byteOffset = owner?.members?.get("byteOffset");
  const view = owner && byteOffset && bytesOf(run, owner);
  if (!view) return undefined;
  view.isAssumed = false;
  return { kind: "bytes", memory: view.memory, start: minus(view.start, termOf(load(run, byteOffset))) };
}

function eitherBytes(run: Run, { test, yes, no, bytes }: Choice): Bytes | undefined {
  const [a, b] = bytes ? [] : [bytesOf(run, yes), bytesOf(run, no)];
  if (!a || a.memory !== b?.memory) return undefined;
  return { ...a, start: termOf(choose(test, a.start, b.start)), size: undefined, members: undefined };
}

export function allocate(size: Term | undefined, element?: Scalar): Bytes {
  return { kind: "bytes", memory: { isFresh: true, byteOffset: ZERO }, start: ZERO, size, element };
}

/** A view of part of another. `offset` and `size` are in bytes. */
export function viewOf(parent: Bytes, offset: Term, size: Term | undefined, element: Scalar | undefined): Bytes {
  return { kind: "bytes", memory: parent.memory, start: plus(parent.start, offset), size, element, parent };
}

export function sizeOf(view: Bytes): Term {
  if (view.size) return view.size;
  const { parent } = view;
  const whole = parent && minus(sizeOf(parent), minus(view.start, parent.start));
  return (view.size = whole ?? {
    ...unknown(`${view.label ?? "bytes"}.length`),
    member: { owner: view, name: "byteLength" },
  });
}

export function memberOfBytes(view: Bytes, name: string): Value | undefined {
  const { memory, element = UINT8 } = view;
  switch (name) {
    case "byteLength":
      return sizeOf(view);
    case "length":
      return element.size === 1 ? sizeOf(view) : operate("/", sizeOf(view), constant(element.size));
    case "BYTES_PER_ELEMENT":
      return constant(element.size);
    case "byteOffset":
    case "buffer": {
      memory.byteOffset ??= {
        ...unknown(`${view.label ?? "bytes"}.byteOffset`),
        member: { owner: view, name: "byteOffset" },
      };
      if (name === "byteOffset") return plus(memory.byteOffset, view.start);
      return (view.backing ??= {
        kind: "bytes",
        memory,
        start: times(memory.byteOffset, -1),
        parent: view,
        size: unknown(),
      });
    }
    default:
      return undefined;
  }
}
