import { only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { type Member, memberOf, nameOf, type Node } from "../../syntax/ast";
import { constantOf } from "../numbers/constants";
import { fieldOf } from "../../program/fields";
import { ownerOf } from "../../program/owners";

const readsFilesAsBuffers = perFile(
  ({ sourceCode: { text } }) =>
    text.includes(".readAsArrayBuffer(") && !/\.readAs(Text|DataURL|BinaryString)\(/.test(text),
);

const receivesBuffers = perFile(({ sourceCode }) => /\.binaryType\s*=\s*["']arraybuffer/.test(sourceCode.text));

function isEvent(node: Node | undefined): boolean {
  return node !== undefined && /^(e|ev|evt|event|msg|message)$/.test(nameOf(node) ?? "");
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
