import { wordSet } from "../../collections";
import { says } from "../../words";

/** A function that is given a buffer under one of these names fills it anew. */
export const FILLERS = wordSet("read readSync readInto readBuffer recv getRandomValues randomFillSync");

/** One of these sends away what has been written to it. */
export const SENDERS = wordSet("write writeSync writeFileSync appendFileSync send push enqueue flush");

/** A function with such a name says nothing of the field that it returns. */
export const BARE_VERBS = wordSet("read get peek next parse decode load main");

/** Matched against a name's words: something that is indexed under such a name holds bytes. */
export const BYTES_NAME = /(^| )(buffer|buf|buff|bytes|octets|u8|uint8 array)( ?\d+)?$/;

/**
 * Matched against a name's words, as in "read big uint64 le", "get i16" and "write double". The groups are the verb,
 * "big", the family, the bits and the order.
 */
export const TYPED_NAME =
  /^(?:(read|get|peek|next|parse|decode|load|fetch|take|unpack|write|set|put|add|append|push|encode|store|pack|emit) )?(big )?(uint|int|sint|float|double|(?:un)?signed(?: int)?|[uisf](?=\d)) ?(8|16|24|32|40|48|56|64|(?<=signed )(?:byte|short))? ?(le|be)?$/;

/** Matches every name that `TYPED_NAME` does, as it is written. */
export const MAY_BE_TYPED = /\d|float|double|signed/i;

export const WRITING_VERBS = wordSet("write set put add append push encode store pack emit");

/** Verbs under which a method with no offset goes on from where the last one stopped. */
export const STREAM_VERBS = wordSet("read write");

/** Members that say nothing of a value without the name of their object. */
export const MEASURES = wordSet("length byteLength");

/** A field under such a name is never negative, and seldom large, so either sign serves. */
export const saysMeasure = says(
  /\b(len|length|size|count|num|number|n|offset|pos|position|index|idx|total|width|height|version|type|kind|tag)s?( ?\d+)?$|^(num|n) /,
);

/** A field under such a name has values below zero. */
export const saysSignedField = says(
  /\b(signed|delta|diff|temp|temperature|sample|lat|lon|lng|latitude|longitude|[xyz]|d[xyz])$/,
);

/** Code that has such a name for its signed numbers uses a plain "int" for any number. */
export const saysExplicitlySigned = says(/\b(sint\d*|signed|s(8|16|24|32|64))\b/);
