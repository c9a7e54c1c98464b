import { wordSet } from "../../collections";
import { says } from "../../words";

// A name that spells a type is a declaration. The rest are hints.

/** Of a word or more. In `fromUint32` and `uint32ToFloat` the type is that of the input. */
export const spellsUnsigned = says(
  /(?<!\bfrom )\b(unsigned|uint|(uint|u) ?(32|40|48|56|64)|ulong|udword)(le|be)?\b(?! (array|to|8|16)\b)/,
);

/** Of less than a word. */
export const spellsShortUnsigned = says(/(?<!\bfrom )\b((u ?int|u) ?(16|24)|u ?short)(le|be)?\b(?! (array|to)\b)/);

export const spellsSigned = says(
  /\b(signed|sign|sint\d*|[is](32|64)(le|be)?|int ?(32|40|48|56|64)(le|be)?|s ?fixed\d*|slong|sdword)\b|^(read|get|next|peek) (int|fixed)( [lb]e)?$|^int value$/,
);

/** A signed 64-bit reader says nothing of its 32-bit halves, the low one of which is unsigned. */
export const spellsWide = says(/40|48|56|64/);

/** A 64-bit type whose name leaves its sign open. */
export const saysLong = says(/(?<!\b(u|unsigned) )\blong\b/);

/** A reader of a varint that has more than 32 bits. */
export const saysWideVarint = says(/(int|leb128 u?) ?(53|64)\b|\b(var ?long|long|u64)\b/);

/** Quantities that are signed in nearly every format. */
export const saysSignedQuantity = says(
  /\b(lat|lon|lng|latitude|longitude|delta|diff|hash code|pcm ?\d*|(rel|disp) ?32|displacement|accel\w*|gyro\w*|altitude|elevation|temperature|coord(inate)?s?|semicircles?|rssi|velocity|torque|exponent|imm|immediate)\b|^sample$/,
);

/** Seconds since 1970. */
export const saysUnixTime = says(/\b(epoch|unix|utc|date|[acm]time)\b/);

/** A number of bytes. */
export const saysSize = says(/\b(size|length|len|offset)\b/);

/** A file, or what `stat` tells of one. */
export const saysFile = says(/\b(file|blob|[fl]?stats?( sync)?)$/);

/** The halves of a 64-bit pair are kept as signed words by convention. */
export const saysHalfOfPair = says(/^(lo|hi|low|high)( ?bits)?$/);

/** A helper of a hash, whose callers want it to wrap as a signed word does. */
export const saysWrappingHelper = says(/^(safe ?)?(add|sub|mul|rot[lr]?) ?(32)?$/);

/** Methods that leave it to their owner's name to say what they read. */
export const GENERIC_READERS = wordSet("read decode get parse unpack");

/** Methods of the program's own whose argument is a distance, which may be backwards. */
export const MOVES = wordSet("seek skip");

export const SIGNED_IN_PROSE = /\bsigned\b|two'?s.complement/i;
export const UNSIGNED_IN_PROSE = /\bunsigned\b/i;

/** Dividing by these gives 16.16 fixed point, a sample from -1 to 1, or degrees, which all need their sign. */
export const SIGNED_SCALES = [2 ** 16, 2 ** 31, 2 ** 31 - 1, 1e7, 2 ** 31 / 180];

/** Java's string hash, whose result is signed by definition, multiplies by this. */
export const JAVA_HASH_FACTOR = 31;

/** A function that checks the range of a number. */
export const saysRangeCheck = says(/^(assert|check|ensure)|safe/);
