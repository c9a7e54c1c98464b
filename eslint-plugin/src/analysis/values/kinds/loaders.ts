import { only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { saysEvent } from "../../knowledge/hints/memory";
import { TEXT_READERS } from "../../knowledge/platform/results";
import { fieldOf } from "../../program/fields";
import { ownerOf } from "../../program/owners";
import { type Member, memberOf, nameOf, type Node, writerOf } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { constantOf } from "../numbers/constants";

const readsFilesAsBuffers = perFile((file) => {
  const { callsByName } = nodeIndex(file);
  return callsByName.has("readAsArrayBuffer") && !TEXT_READERS.some((name) => callsByName.has(name));
});

const receivesBuffers = perFile((file) =>
  (nodeIndex(file).properties.get("binaryType") ?? []).some((mention) => {
    const writer = writerOf(mention);
    return writer?.type === "AssignmentExpression" && constantOf(file, writer.right)?.value === "arraybuffer";
  }),
);

function isEvent(node: Node | undefined): boolean {
  return node !== undefined && saysEvent(nameOf(node));
}

/** `event.target.result` in a file that reads files as buffers, or `event.data` in one whose sockets give them. */
export function isBufferEvent(file: Analysis, { object, name }: Member): boolean {
  if (name === "data") return isEvent(object) && receivesBuffers(file);
  return (
    name === "result" && nameOf(object) === "target" && isEvent(memberOf(object)?.object) && readsFilesAsBuffers(file)
  );
}

/** A FileReader or XMLHttpRequest that was told to give an ArrayBuffer. */
export function isLoadedAsBuffer(file: Analysis, loader: Node): boolean {
  const owner = ownerOf(file, loader);
  if (!owner) return false;
  const responseType = only(fieldOf(file, owner, "responseType")?.writes)?.value;
  if (responseType) return constantOf(file, responseType)?.value === "arraybuffer";
  return fieldOf(file, owner, "readAsArrayBuffer") !== undefined;
}
