import { says } from "../../words";
import type { Order } from "../elements";

type NameTest = (name: string | undefined) => boolean;

/** Any mention of byte order. It is loose, so it only silences, or marks an argument as the flag. */
export const mentionsOrder = says(
  /endian|(\b|\d)[lb]e(\b|\d)|\b(little|big|byte order|network|[lm]sb|intel|motorola)\b/,
);

export const saysSwap = says(/swap|\b(revers(e|ed)|to reversed|flip(ped)?|hton[ls]*|ntoh[ls]*)\b/);

/** Fields that have an order of their own, whatever that of their format. */
export const saysTag = says(
  /\b(magic|signature|sig|fourcc|four cc|tag|marker|chunk id|port|ip|address|crc\d*|checksum|rgba?|colou?r)\b/,
);

/** Unicode's byte-order mark, as it is read in the right order and in the wrong one. */
export const ORDER_MARKS: readonly number[] = [0xfeff, 0xfffe];

/** The characters of a text tag such as "RIFF" or "mp4 ". */
export const TAG_TEXT = /^[ \dA-Za-z]{4}$/;

/** A signature that starts with letters and goes on with a version, as ZIP's "PK" does. */
export const SIGNATURE_TEXT = /^[A-Z]{2}[^A-Za-z]{2}$/;

/** A function that handles one order. "le" and "be" count at either end of the name or beside a width. */
export const FUNCTION_NAMES: Record<Order, NameTest> = {
  LE: says(/\blittle ?endian\b|(\b|\d)le$|\dle\b|\d le\b|\ble ?(u|i|u?int)?\d|^le to\b/),
  BE: says(/\bbig ?endian\b|(\b|\d)be$|\dbe\b|\d be\b|\bbe ?(u|i|u?int)?\d|^be to\b/),
};

/** A function that asks which order something has, and may read it in either to find out. */
export const saysQuestion = says(/^(is|has|detect|check|guess|test|probe|should|can|must|may|maybe)\b/);

/** A function whose name gives the order of its result. What it reads may be in the other. */
export const saysTargetOrder = says(/\b(to|as|make) ([lb]e|little|big)/);

/** A function whose name gives the order of its input. What it writes may be in the other. */
export const saysSourceOrder = says(/\bfrom ([lb]e|little|big)|(\b|\d)([lb]e|endian) to\b/);

/** A function that handles one number, as opposed to a record, some of whose fields may have an order of their own. */
export const saysOneNumber = says(/\d|\b(u?int|float|double|d?word|short|long|number)\b/);

/** A variable that is true for one order. */
export const FLAG_NAMES: Record<Order, NameTest> = {
  LE: says(/^((is|use|as) )?(le|little|(little|lil) ?end(ian)?)$/),
  BE: says(/^((is|use|as) )?(be|big ?end(ian)?)$/),
};

/** A variable that holds an order in some other way. */
export const saysOrderHolder = says(/^(endian|endian ?n?ess|byte order)$/);

/** Rules out nearly every name without taking it apart into words. */
export const MAY_NAME_FLAG = /end|order|little|^_*(is|use|as)?_?[lb]e$/i;

/** What a string in the place of a flag was meant to say. */
export const BIG_ENDIAN_TEXT = /^(b|f|0|net|mm)/i;

export const ORDER_COMMENTS: Record<Order, RegExp> = {
  LE: /[Ll]ittle[- _]?[Ee]ndian|LITTLE[- _]?ENDIAN|\bLE\b/,
  BE: /[Bb]ig[- _]?[Ee]ndian|BIG[- _]?ENDIAN|\bBE\b|[Nn]etwork/,
};

/** The two halves of a pair such as `packLevel` and `unpackLevel`. */
export const PAIR_VERBS = {
  write: /^(pack|encode|write|serialize|serialise|marshal|put|set|save|store|build|to)$/,
  read: /^(unpack|decode|read|deserialize|deserialise|unmarshal|parse|get|take|load|from)$/,
};

export const saysDataView = says(/\b(view|dataview|dv)( ?\d+)?$/);

/** Things that borrow DataView's method names and keep an order of their own. */
export const saysReader = says(/\b(file|reader|writer|stream|cursor|parser|scanner|tokenizer|io|wrapper)$/);

/** A comment that speaks of byte order at all. */
export const ANY_ORDER_COMMENT = /[Ee]ndian|ENDIAN|\b[LB]E\b|[Nn]etwork|[Bb]yte order/;

/** Rules out nearly every function name without taking it apart into words. */
export const MAY_NAME_ORDER = /[LB]E|[LB]e(?![a-z])|(?<![a-z])[lb]e(?![a-z])|ndian/;
