import { says, wordsOf } from "../../words";

// What names suggest about buffers and views, where nothing proves it.

/** A module specifier that may be the runtime, or a vendored copy of it. */
export const saysRuntime = (specifier: string): boolean => /endian|runtime/.test(specifier);

export const saysBuffer = says(/(^| )(array ?buffer|buffer|buf|buff|ab)( ?\d+)?$/);
/** Narrower than `saysBuffer`, as `Buffer.from(buf)` most often copies a Buffer. */
export const saysArrayBuffer = says(/buffer$|^ab$/);
export const saysView = says(/(^| )(bytes|octets|view|u8|uint8 ?array|typed array|chunk)$|^(buf|buffer|arr|array)$/);
/** What may well be a view, where nothing else is known of it. */
export const mayNameView = (name: string | undefined): boolean =>
  saysPayload(name) || elementSizeInName(name) !== undefined;
const saysPayload = says(
  /(^| )(data|value|val|payload|input|output|source|src|content|body|block|samples|pcm|audio|key|hash|digest|result|(en|de)coded|\w)( ?\d+)?$/,
);
/** The field in which a message or an event brings its bytes. */
export const saysReceivedBytes = says(/(^| )(payload|bytes|octets|body|chunk)$/);

/** WebAssembly's memory, as an object. */
export const saysMemory = says(/(^| )(memory|mem)( ?\d+)?$/);
/** A view of all the memory of a compiled program, in which offsets are addresses. */
export const saysHeap = says(/(^| )(heap ?[uf]?\d*|memory|mem)( ?\d+)?$/);
export const saysEmscriptenHeap = (name = ""): boolean => /^HEAP[UF]?\d+$/.test(name);
export const saysAddress = says(/(^| )(ptr|pointer|address|addr|malloc)$/);
/** An object that has a field named `buffer`, and is no view. */
export const saysRecord = says(
  /(^| )(options?|opts|config|params|props|state|context|ctx|info|file|upload|reader|writer|stream|parser|self|that|event|node|obj|object|accessor|attribute)$/,
);
export const saysNodeFs = says(/(^| )(fs|fsp|fse|promises)( |$)/);
export const saysCharacteristic = says(/\b(characteristic|char|descriptor)\b/);
/** An object whose `data` is bytes from elsewhere. That of an image, or of a message between threads, is its own. */
export const saysCarrier = says(/(^| )(file|entry|upload|attachment|packet|datagram|response|res)$/);
export const saysEvent = says(/^(e|ev|evt|event|msg|message)$/);
export const saysImage = says(/\b(pixels?|px|gr[ae]y(scale)?|luma|alpha|rgba?|bgra?|image|img|colou?rs?|palette)\b/);
/** A function that gives a piece of some input, where most give something new. */
export const saysPiece = says(/^(read|get|take|next|find|peek|consume|ensure|concat)/);
/** A function that turns its argument into an ArrayBuffer. */
export const saysToArrayBuffer = says(/(^|(^| )(to|as) |\w2 )(array ?buffer|ab)$/);
/** The memory under a view, wanted as such: to transfer it, or to tell whose it is. */
export const saysBackingBuffer = says(/\b(transfer\w*|underlying|backing|detach\w*|release|recycle|free)\b/);
/** A getter or function that may be meant to give all of that memory, as a view's own `buffer` does. */
export const saysItGivesBuffer = (name: string | undefined): boolean => name === "buffer" || saysBackingBuffer(name);
export const saysConversion = says(
  /\b(quanti[sz]ed?|narrow(ed)?|widen(ed)?|clamp(ed)?|truncated?|downcast|ascii|latin1|indices|char codes)\b/,
);
export const saysHostOrder = says(
  /endian|\b(is|if|host|native|platform|system|cpu|machine) [lb]e\b|^[lb]e$|\b(host|native) (byte )?order\b/,
);
/** A quick test that every name for which `saysHostOrder` holds passes too. */
export const maySayHostOrder = (name: string): boolean => /endian|[lb]e|order/i.test(name);
/** A function that gives its argument back, or its truth. */
export const saysPassThrough = says(/^(boolean|shadow)$/);
export const saysAlignment = (text: string): boolean => /align/i.test(text);
/** A near miss of `byteOffset`. */
export const isMisspeltOffset = (name: string): boolean => /^(b[yi]tes?|byt|btye|bye)_?of+s?e?ts?$/i.test(name);

/** A type from elsewhere whose name leaves open whether it is binary data. Any other is taken for some object. */
export const mayNameBinaryType = (name: string): boolean =>
  /view|buffer|bytes|array|^(any|unknown|\*|\?)$/i.test(name) || /^T([A-Z]|$)/.test(name);
/** A member that only its own file is meant to call. */
export const saysPrivate = (name: string | undefined): boolean => name?.startsWith("_") === true;
export const saysBinaryClass = says(/(view|buffer|bytes|array)( ?\d+)?$/);
export const saysClass = (name: string): boolean => /^[A-Z]/.test(name);

/** The element size that a name such as `f32` or `int16Samples` states. */
export function elementSizeInName(name: string | undefined): number | undefined {
  const bits = name === undefined ? undefined : /\b(?:[fiu]|float|u?int)(16|32|64)\b/.exec(wordsOf(name))?.[1];
  return bits === undefined ? undefined : Number(bits) / 8;
}

/** Factors that scale a fraction to a byte, and divisors that scale a byte back. */
export const BYTE_SCALES: readonly number[] = [255, 256];
/** Encodings in which binary data travels as text. */
export const BINARY_ENCODINGS: readonly unknown[] = ["base64", "base64url", "hex"];
