import { closest, consumerOf, type FunctionNode, isFunction, keyName, nameOf, type Node } from "./ast";

/** "readUInt32BE" gives "read uint32 be". */
export function wordsOf(name: string): string {
  return name
    .replace(/([US])Int/g, "$1int")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .replace(/[^A-Za-z\d]+/g, " ")
    .trim()
    .toLowerCase();
}

/** A test of the words in a name. */
export function says(pattern: RegExp): (name: string | undefined) => boolean {
  return (name) => name !== undefined && pattern.test(wordsOf(name));
}

const saysUnsigned = says(/\b(unsigned|uint\d*|u\d+|ulong)\b/);
const mentionsSign = says(
  /\b(signed|sign|sint\d*|[is](32|64)(le|be)?|int ?(32|40|48|56|64)(le|be)?|s ?fixed\d*|lat|lon|lng|latitude|longitude|slong|sdword|delta|diff|hash code|pcm ?\d*|(rel|disp) ?32|displacement|accel\w*|gyro\w*|altitude)\b|^sample$|^(read|get|next|peek) (int|fixed)( [lb]e)?$/,
);
export const saysWide = says(/(40|48|56|64)/);

/** A signed 64-bit reader says nothing of its 32-bit halves, the low one of which is unsigned. */
export const saysSigned = (name: string | undefined): boolean => saysSignedAtAnyWidth(name) && !saysWide(name);
export const saysSignedAtAnyWidth = (name: string | undefined): boolean => mentionsSign(name) && !saysUnsigned(name);

export const saysBuffer = says(/(^| )(array ?buffer|buffer|buf|buff|ab)( ?\d+)?$/);
export const saysBytes = says(/(^| )(bytes|octets|view|u8|uint8 array|chunk)$/);
export const saysMemory = says(/(^| )(memory|mem)( ?\d+)?$/);
export const saysRecord = says(
  /(^| )(options?|opts|config|params|props|state|context|ctx|info|file|upload|reader|writer|stream|parser|self|that|event|node|obj|object|accessor|attribute)$/,
);
export const saysPixels = says(/\b(pixels?|px|gr[ae]y(scale)?|luma|alpha|rgba?|bgra?|image|img|colou?rs?|palette)\b/);
export const saysHash = says(/\b(hash|mix|crc\d*|checksum|digest|seed|rand(om)?|prng|rng|murmur\d*|fnv\d*a?)\b/);
export const saysSwap = says(/swap|\b(revers(e|ed)|flip(ped)?|hton[ls]*|ntoh[ls]*)\b/);
export const saysOrder = says(/endian|(\b|\d)[lb]e(\b|\d)|\b(little|big|byte order|network|[lm]sb|intel|motorola)\b/);
export const saysCount = says(
  /\b(shift|bits?|nbits|pos|offset|exp|exponent|log2?|depth|level|scale|precision)\b|^[ijkns]$/,
);

export const saysConversion = says(
  /\b(quanti[sz]ed?|narrow(ed)?|widen(ed)?|clamp(ed)?|truncated?|downcast|ascii|latin1|indices|char codes)\b/,
);
export const saysLowPart = says(/\b(lo|low|lower|lsb)\b/);
export const saysTag = says(/\b(magic|signature|sig|fourcc|four cc|tag|marker|chunk id|port|ip|address)\b/);
export const saysHostOrder = says(
  /endian|\b(is|if|host|native|platform|system|cpu|machine) [lb]e\b|^[lb]e$|\b(host|native) (byte )?order\b/,
);

/** The element size that a name such as `f32` or `int16Samples` states. */
export function elementSizeInName(name: string | undefined): number | undefined {
  const bits = name === undefined ? undefined : /\b(?:[fiu]|float|u?int)(16|32|64)\b/.exec(wordsOf(name))?.[1];
  return bits === undefined ? undefined : Number(bits) / 8;
}

/** The name of the variable, property or function declaration that a value goes to directly. */
export function givenName(node: Node): string | undefined {
  if (node.type === "FunctionDeclaration") return node.id?.name;
  const holder = consumerOf(node);
  switch (holder.type) {
    case "VariableDeclarator":
    case "TSEnumMember":
      return nameOf(holder.id);
    case "AssignmentExpression":
    case "AssignmentPattern":
      return nameOf(holder.left);
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition":
      return keyName(holder.key, holder.computed);
    default:
      return node.type === "FunctionExpression" ? node.id?.name : undefined;
  }
}

/** The nearest function around a node that has a name, so that a callback counts as part of its caller. */
export function namedFunctionAround(node: Node): FunctionNode | undefined {
  return closest(node, (above): above is FunctionNode => isFunction(above) && givenName(above) !== undefined);
}

export function functionNameAround(node: Node): string | undefined {
  const fn = namedFunctionAround(node);
  return fn && givenName(fn);
}
