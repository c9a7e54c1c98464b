/** A reader whose name spells what it gives: `readUint16`, `u32le`. */
export const TYPED_READER = /^(?:read|get|next)?(?:(?<unsigned>u|uint)|int|i)(?<bits>8|16|24|32|64)(?:[lb]e)?$/i;

export const BYTE_READER = /^(read|get|next|peek)?u?byte$/i;

/** A call that puts one byte after the last. */
export const BYTE_APPENDER = /^(push|(write|put|add|emit)?_?(byte|u8|u?int8))$/i;

/** A member that may be a constant. */
export const CONSTANT_NAME = /^[A-Z]/;

/** An imported function that is worth a parse, to see whether it writes one number. */
export const WRITER_TO_IMPORT = /write|put|emit|store|byte|octet|short|word|int(?![a-z])|[uiw](?:8|16)/i;

/** An imported function that is worth a parse, to see whether it reads or writes one number. */
export const MAY_MOVE_NUMBER =
  /(?:[Bb]yte|[Ss]hort|[Ww]ord|[Ll]ong|[Ff]loat|[Dd]ouble|(?:^|[_uU])int|Int|8|16|24|32|64)_?(?:[lbLB][eE])?$/;
