import { wordSet } from "../../collections";
import { ZLIB_CODECS } from "./results";
import { rows } from "./types";

/** What an API does with a view or buffer that it is given. None of them keeps it. */
export interface Consumer {
  effect: "read" | "write";
  /**
   * "elements": it sees numbers. "bytes": it sees raw memory, as a file or a socket does.
   * "gpu": it sees raw memory as words in the host's order. "message": it clones the value for another thread.
   */
  sees: "elements" | "bytes" | "gpu" | "message";
  /** Which argument that is. Absent where it may be any. */
  argument?: number;
  /** Where the argument is a record of options, the field that has the data. */
  field?: string;
  /** Set for a method whose name is evidence enough for a report. "bluetooth" asks for a file that uses that. */
  isTelling?: true | "bluetooth";
  /** Set for a GPU's buffer. A texture may hold four bytes to a pixel, in the order of their channels. */
  holdsNumbers?: true;
  /** Its result or its callback is given the argument again. */
  handsBack?: true;
}

const ELEMENTS: Consumer = { effect: "read", sees: "elements" };
const readsBytes = (argument: number): Consumer => ({ effect: "read", sees: "bytes", argument });
const writesBytes = (argument: number): Consumer => ({ effect: "write", sees: "bytes", argument });

/** By the names that results.ts explains. */
export const API_CONSUMERS: ReadonlyMap<string, Consumer> = new Map([
  ...rows("Array Set Array.from Array.of Math.max Math.min JSON.stringify console.log Buffer.concat", ELEMENTS),
  ...rows("Blob File Response Buffer.copyBytesFrom TextDecoder#decode", readsBytes(0)),
  ...["Hash", "Hmac", "Cipheriv", "Decipheriv", "Sign", "Verify"].flatMap((kind) =>
    rows(`crypto.create${kind}#update`, readsBytes(0)),
  ),
  // Their keys, vectors and data alike.
  ...rows<Consumer>("crypto.createHmac crypto.createCipheriv crypto.createDecipheriv crypto.sign crypto.verify", {
    effect: "read",
    sees: "bytes",
  }),
  ...rows("crypto.hash navigator.sendBeacon ", readsBytes(1)),
  ...rows<Consumer>("fetch Request", { ...readsBytes(1), field: "body" }),
  ...rows("fs.open#writeFile fs.createWriteStream#write", readsBytes(0)),
  ...rows(`zlib.crc32 ${ZLIB_CODECS.join(" ")}`, readsBytes(0)),
  ...rows("fs.writeSync fs.writeFile fs.writeFileSync fs.appendFile fs.appendFileSync", readsBytes(1)),
  ...rows("subtle.digest subtle.importKey subtle.unwrapKey", readsBytes(1)),
  ...rows("subtle.sign subtle.encrypt subtle.decrypt", readsBytes(2)),
  ...rows("fs.read fs.readSync", writesBytes(1)),
  ["fs.write", { ...readsBytes(1), handsBack: true }],
  ["fs.open#write", { ...readsBytes(0), handsBack: true }],
  ["fs.open#read", writesBytes(0)],
  ["structuredClone", { effect: "read", sees: "message" }],
]);

/** Methods whose name means one thing across the platform, for a receiver of unknown class. */
export const METHOD_CONSUMERS: ReadonlyMap<string, Consumer> = new Map([
  ...rows("from of concat apply equals compare", ELEMENTS),
  ["set", { ...ELEMENTS, argument: 0 }],
  ...rows("send write end decode", readsBytes(0)),
  ...rows("writeFile writeFileSync appendFile appendFileSync writeSync", readsBytes(1)),
  ["writeValue", { ...readsBytes(0), isTelling: "bluetooth" }],
  ...rows<Consumer>("writeValueWithResponse writeValueWithoutResponse", { ...readsBytes(0), isTelling: true }),
  ...rows<Consumer>("transferOut controlTransferOut isochronousTransferOut sendReport sendFeatureReport", {
    ...readsBytes(1),
    isTelling: true,
  }),
  ["postMessage", { effect: "read", sees: "message" }],
  ...rows<Consumer>(
    `texImage2D texImage3D texSubImage2D texSubImage3D compressedTexImage2D
     compressedTexImage3D compressedTexSubImage2D compressedTexSubImage3D writeTexture
     ${["1", "2", "3", "4"].map((n) => `uniform${n}fv uniform${n}iv uniform${n}uiv vertexAttrib${n}fv`).join(" ")}
     ${"2 3 4 2x3 2x4 3x2 3x4 4x2 4x3".replace(/\S+/g, "uniformMatrix$&fv")}
     vertexAttribI4iv vertexAttribI4uiv clearBufferfv clearBufferiv clearBufferuiv`,
    { effect: "read", sees: "gpu" },
  ),
  ...rows<Consumer>("bufferData bufferSubData writeBuffer", { effect: "read", sees: "gpu", holdsNumbers: true }),
  ["getBufferSubData", { effect: "write", sees: "gpu", holdsNumbers: true }],
]);

/** Their first argument is a list of parts, each of which they consume. */
export const TAKES_PARTS: ReadonlySet<string> = wordSet("Blob File");

/** Methods of a Map or Set that take a key, which they only compare with other keys. */
export const KEYED_METHODS = wordSet("get set has add delete");

export const COLLECTION_METHODS: ReadonlySet<string> = new Set([...KEYED_METHODS, ...wordSet("push includes indexOf")]);

/** `writeBuffer` is also a common name in serialisers. WebGPU's takes at least this many arguments. */
export const MIN_GPU_ARGUMENTS: ReadonlyMap<string, number> = new Map([["writeBuffer", 3]]);
