import { wordSet } from "../../collections";
import { scalar, TYPED_ARRAYS } from "../elements";
import { BYTE_ARRAY, NODE_BUFFER, rows, type ValueType } from "./types";

// An API goes by its global name ("Buffer.from"), by its module ("zlib.inflateSync"), or as a method of what another
// API made ("TextEncoder#encode").

/** What an API gives, at once, through a promise, or to a Node-style callback. */
export interface Result extends ValueType {
  /** Set where nothing else holds the bytes. */
  isNew?: boolean;
}

/** Modules that offer another module's functions. */
export const MODULE_ALIASES: ReadonlyMap<string, string> = new Map([
  ...rows("fs fs/promises fs-extra graceful-fs", "fs"),
  ["zlib", "zlib"],
  ["crypto", "crypto"],
  ["util", "util"],
  ["buffer", "buffer"],
]);

/** Node 26.3 and later pool a Buffer that is smaller than this. Earlier ones stop at 4096 bytes. */
export const POOLED_BELOW = 32768;

const OWN_BUFFER: Result = { ...NODE_BUFFER, span: "whole", isNew: true };
const POOLED_BUFFER: Result = { ...NODE_BUFFER, span: "part", isNew: true };
const OWN_BYTES: Result = { ...BYTE_ARRAY, span: "whole", isNew: true };
const NEW_ARRAY_BUFFER: Result = { kind: "buffer", isNew: true };

export const ZLIB_CODECS = [
  ...wordSet("deflate deflateRaw inflate inflateRaw gzip gunzip unzip"),
  ...wordSet("brotliCompress brotliDecompress zstdCompress zstdDecompress"),
].flatMap((name) => [`zlib.${name}`, `zlib.${name}Sync`]);

export const API_RESULTS: ReadonlyMap<string, Result> = new Map<string, Result>([
  ...rows("Buffer.alloc Buffer.allocUnsafeSlow Buffer.of crypto.randomBytes", OWN_BUFFER),
  ...rows("Buffer.allocUnsafe Buffer.concat Buffer.copyBytesFrom", POOLED_BUFFER),
  // A short result is the start of zlib's 16 KiB output chunk.
  ...rows(ZLIB_CODECS.join(" "), POOLED_BUFFER),
  ...rows("TextEncoder#encode util.TextEncoder#encode Uint8Array.fromBase64 Uint8Array.fromHex", OWN_BYTES),
  ...rows<Result>("Deno.readFile Deno.readFileSync", { ...BYTE_ARRAY, span: "unknown", isNew: true }),
  ...rows("subtle.digest subtle.sign subtle.encrypt subtle.decrypt subtle.deriveBits", NEW_ARRAY_BUFFER),
  ...[...TYPED_ARRAYS].flatMap(([name, element]) =>
    rows<Result>(`${name}.from ${name}.of`, { kind: "typed", element, span: "whole", isNew: true }),
  ),
  ...rows<Result>("BigInt BigInt.asIntN BigInt.asUintN", { kind: "bigint" }),
  ...rows<Result>("Number parseInt parseFloat Number.parseInt Number.parseFloat Date.now Buffer.byteLength", {
    kind: "number",
  }),
  ...rows<Result>("String String.fromCharCode String.fromCodePoint String.raw atob btoa", { kind: "string" }),
  ...rows<Result>("Array Array.from Array.of", { kind: "array" }),
]);

/** With no encoding, these give a Buffer. `readFileSync` takes that of a small file from the pool. */
export const FILE_READERS: ReadonlyMap<string, Result> = new Map([
  ["readFileSync", POOLED_BUFFER],
  ["readFile", { ...NODE_BUFFER, span: "unknown", isNew: true }],
]);

/** Methods whose name means one thing across the platform. */
export const METHOD_RESULTS: ReadonlyMap<string, Result> = new Map<string, Result>([
  ...rows<Result>("indexOf lastIndexOf charCodeAt codePointAt getTime findIndex", { kind: "number" }),
  ...rows<Result>("split flat", { kind: "array" }),
  ...rows<Result>("toString join", { kind: "string" }),
  ["arrayBuffer", NEW_ARRAY_BUFFER],
  ["getMappedRange", { kind: "buffer", isMapped: true }],
  ["getChannelData", { kind: "typed", element: scalar("float", 4) }],
]);

/** The `data` of what these give spans its buffer. */
export const IMAGE_DATA_MAKERS = wordSet("getImageData createImageData");

/** They fill their first argument with random bytes, or give some. */
export const RANDOM_SOURCES = wordSet("getRandomValues randomBytes pseudoRandomBytes randomFill randomFillSync");

/** FileReader's other ways to read, which give text. */
export const TEXT_READERS = ["readAsText", "readAsDataURL", "readAsBinaryString"];

/** `target.addEventListener("message", listener)` and its kin in Node. */
export const LISTENER_METHODS = wordSet("addEventListener addListener on once");
