// Whether a file could have a report at all, from its text. Every hazard starts at one of these signs, and a sign proves
// nothing. This loads before the analysis does, and instead of it for most files.
import { MAY_MOVE_NUMBER } from "../analysis/knowledge/hints/readers";

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "m");

/** These count in a comment too, where they give a type, declare a layout or configure a rule. */
const WORDS = /[8624]Array|ClampedArray|DataView|(?:\b|Array|new \w+)Buffer\b|Big(?:U?I|Ui)nt|ndian|NDIAN|@layout/;

/**
 * What holds no operation, as far as that shows without a parse: a comment that starts its line, a regular expression
 * with no space or quote, and plain type arguments. Any could be part of a string instead, so none goes past `${`.
 */
const INERT = new RegExp(
  anyOf(
    /^[ \t]*\/\/(?:[^*$\r\n\u2028\u2029]+|\$(?!\{)|\*(?!\/))*/,
    /^[ \t]*\/\*(?:[^*$\r\n]+|\$(?!\{)|\*(?!\/)|\r?\n(?=[ \t]*\*))*/,
    /[=(,:]\s{0,20}\/(?![*/])(?:[^\s"'`/$\\]|\$(?!\{)|\\[^\s"'`]){1,500}\//,
    /<(?<=\b[A-Z][a-z]\w{1,40}<)[\w, |[\]]{1,80}>/,
  ),
  "gm",
);

/** An `@` stands where something inert was. Type arguments that close right after it are no shift. */
const SHIFT_OR_POWER = /<<|(?<![@>])>>>?=?\s*[-+~!\w$(/@]|[^/*"']\*\*[^/*]|\bpow\b|~\s*[-+~\w$(@]/;

const NAMES = anyOf(
  /[.{,@"'`]\s*buffer\b|subarray|[Hh][Ee][Xx][\w$]{0,60}\s*\(/,
  // Types, as in `readU16` and `writeDouble`.
  /(?:[Ii]nt|INT|igned|[UISFuis]|(?<![Uu]t)f)_?(?:8|16|24|32|40|48|56|64)(?!\d)/,
  /(?<!parse)(?:[Ff]loat|[Dd]ouble|FLOAT|DOUBLE|igned_?(?:[Bb]yte|[Ss]hort))_?(?:[LBlb][Ee])?\b(?! [a-z])/,
  new RegExp(`(?<!parse)${MAY_MOVE_NUMBER.source.replace(/\$$/, "")}\\s*\\(`),
  // Orders.
  /[a-z\d](?:LE|BE|Le|(?<!to)Be|_le|_be)\b|\b_*(?:le|LE|BE)\b|\b_*be\s*[|,)=?]|[Ll]ittle|[Bb]ig_?[Ee]nd|[Bb]yte_?[Oo]rder/,
  // Hex text, and a cut that may be empty.
  /toString(?:["'`]\])?\s*(?:\?\.)?\(\s*[^\s)"'`]|,\s*16\s*,?\s*\)|slice\(\s*(?:[1-9]\d*\s*,\s*\d|0\s*,\s*0)/,
);

/** `&`, `|` or `^`, with what stands on its right. */
const BIT_OPERATOR = /(?<![&|])(?:&(?!&)|\|(?!\|)|\^)(?=([^]{0,40}))/g;
const ENDS_OPERAND = /(?:[\w$)\]+\-!.\u0080-\uffff]|\*\/|^|\n)\s*$/;
const ENDS_TYPE = /(?:\b(?<!\.|as )(?:undefined|null|void|string|boolean)|\[\])\s*$/;
const STARTS_TYPE =
  /^\s*(?:["'`{]|(?:undefined|null|void|string|boolean|typeof|readonly|Date(?!\.))\b|[\w.]+\[\]|[A-Z]\w*<\w+[>,<[]|[A-Z]\w*@|\(+(?:\)|\.\.\.|\w+\??:))/;

/** Most of them join two types. */
function hasBitOperator(code: string): boolean {
  for (const { index, 1: right = "" } of code.matchAll(BIT_OPERATOR)) {
    const left = code.slice(Math.max(0, index - 40), index);
    if (ENDS_OPERAND.test(left) && !ENDS_TYPE.test(left) && !STARTS_TYPE.test(right)) return true;
  }
  return false;
}

const NUMBER = /\b(?:0[xXbBoO]|\d[\d_]{2,}|\d[\d.]*[eE]\+?\d+)/g;

/** Written in bits, in the upper half of a byte, or within one of a larger power of two. */
function mayBeAboutBits(numeral: string): boolean {
  const value = Number(numeral.replaceAll("_", ""));
  if (numeral.startsWith("0")) return /^0(?:\D|[1-7]\d\d)/.test(numeral);
  return value >= 0x7f && (value < 0x100 || Math.abs(value - 2 ** Math.round(Math.log2(value))) <= 1);
}

/** False only for a text on which no rule can report. */
export function mayHandleBytes(text: string): boolean {
  if (WORDS.test(text)) return true;
  const code = text.replace(INERT, "@");
  if (SHIFT_OR_POWER.test(code) || NAMES.test(code) || hasBitOperator(code)) return true;
  return code.match(NUMBER)?.some(mayBeAboutBits) ?? false;
}
