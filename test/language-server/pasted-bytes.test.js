import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UsageError } from "../../eslint-plugin/src/cli/errors";
import { parseBytes } from "../../language-server/src/pasted-bytes/parse";

const hexOf = (text) => Buffer.from(parseBytes(text)).toString("hex");

test.each([
  "52 49 46 0a",
  "\uFEFF5249460A\r\n",
  "5249 460a",
  "524946 0a",
  "52:49:46:0a",
  "52-49-46-0A",
  "52, 49, 46, 0a",
  "52 49 # magic\n46 0a",
  "0x5249460a",
  "0x52 0x49 0x46 0xa",
  "0x52, 0x49, 0x46, 0x0a,",
  '"5249460a"',
  "[0x52, 0x49, 0x46, 0xa]",
  "[52, 49, 46, a]",
  "[82, 73, 70, 10]",
  "[0b1010010, 0o111, 0x46u8, 10]",
  "['0x52', '0x49', '0x46', '0xa']",
  "{ 'R', 'I', 'F', '\\n' }",
  "\\x52\\x49\\x46\\x0a",
  "\\x52 \\x49 \\x46 \\x0a",
  "\\x5249460a",
  "RIF\\n",
  '"\\x52\\x49"\n"F\\012"',
  "b'RI\\x46\\n'",
  "bytearray(b'\\x52\\x49F\\n')",
  "bytes([82, 73, 70, 10])",
  "data = bytes.fromhex('52 49 46 0a')",
  "<Buffer 52 49 46 0a>",
  "Buffer(4) [Uint8Array] [ 82, 73, 70, 10 ]",
  "const head = new Uint8Array([82, 73, /* F */ 70, 10]); // RIF",
  "Uint8Array.of(82, 73, 70, 10)",
  'Buffer.from("5249460a", "hex")',
  'Buffer.from("UklGCg==", "base64")',
  "[]byte{0x52, 0x49, 0x46, 0xa}",
  "unsigned char a_bin[] = {\n  0x52, 0x49, 0x46, 0x0a\n};\nunsigned int a_bin_len = 4;\n",
  "/* Frame (4 bytes) */\nstatic const unsigned char pkt1[4] = {\n0x52, 0x49, 0x46, 0x0a /* R'F. */\n};",
  "base64:UklGCg==",
  "base64: Ukl\nGCg",
  "data:audio/wav;base64,UklGCg==",
  "00000000: 5249  RI\n00000002: 460a                 F.",
  "00000000: 52 49 46 0a  RIF.",
  "00000000: 5249460a  RIF.",
  "00000000  52 49  46 0a       |RIF.|\n00000004\n",
  "00000000 52 49 46 0a |RIF.|",
  "0000   52 49 46 0a",
  "0000\t52 49 46 0a",
  "0030   52 49 46 0a                                       RIF.",
  "0000 52 49\n0002 46 0a",
  "\t0x0000:  5249 460a                                RIF.",
  "0000000 52 49 46 0a\n0000004",
  "000000 52 49 46 0a  >RIF.<\n000004",
])("%j is read", (text) => {
  expect(hexOf(text)).toBe("5249460a");
});

test.each([
  ["[85, 48]", "5530"],
  ["[85]", "55"],
  ["85 48", "8548"],
  ["85,48,255", "5530ff"],
  ["[85 48 0]", "553000"],
  ["00, 10", "0010"],
  ["Int8Array(2) [ -1, -128 ]", "ff80"],
  ["0000 0001 0002", "000000010002"],
  ["b'\\x00ab'", "006162"],
  ["b'cafe'", "63616665"],
  ["0000   61 62  ab", "6162"],
  [`00000000  ${"01 ".repeat(16)} |................|\n*\n00000030  02  |.|\n00000031`, `${"01".repeat(48)}02`],
  [`0000000 ${"01 ".repeat(16)}\n0000020 02\n0000021`, `${"01".repeat(16)}02`],
])("%j is %s", (text, hex) => {
  expect(hexOf(text)).toBe(hex);
});

test.each([
  ["5", /not hex bytes/],
  ["82 73 255", /decimals in brackets/],
  ["RIFF", /not hex bytes/],
  ["UklGCg==", /base64:/],
  ["0x", /not hex bytes/],
  ["-10 -20", /not hex bytes/],
  ["85, 48", /decimal or hex/],
  ["[85 48]", /decimal or hex/],
  ["[08, 10]", /decimal or hex/],
  ['["85", "48"]', /decimal or hex/],
  ["{ 010, 1 }", /octal/],
  ["0b01010010", /binary or hex/],
  ["[1, 256]", /wider than a byte/],
  ["[0x0001, 0x0002]", /wider than a byte/],
  ["0x5249 0x460a", /wider than a byte/],
  ["[1.5, 2]", /not a number/],
  ["[1, 2", /no end/],
  ["[1 << 2]", /no place/],
  ["[1, 2], [3, 4]", /outside the bytes/],
  ["[[1], [2]]", /outside the bytes/],
  ["Uint16Array(2) [ 1, 2 ]", /Uint16Array/],
  ["uint32_t words[] = { 1, 2 };", /uint32_t/],
  ["char padded[4] = { 1, 2 };", /hold 4 bytes/],
  ["b'\\x00' * 4", /outside the bytes/],
  ['Buffer.from("cafe")', /"hex" or "base64"/],
  ['"\\x00ab"', /one escape in C/],
  ["b'é'", /no one encoding/],
  ["b'\\u0100'", /not the escape of a byte/],
  ["<Buffer 52 ... 9 more bytes>", /left them out/],
  ["base64:Ukl*GCg", /not base64/],
  ["base64:UklGC", /cut short/],
  ["0000 52 49", /offset or bytes/],
  ["0000000 4952 0a46\n0000004", /may be words/],
  ["000000 4952 0a46\n000004", /may be words/],
  ["000000 000a4649\n000003", /may be words/],
  ["0000000  82  73  70\n0000003", /not a line of a hex dump/],
  ["00000000: 0a464952  RIF.", /may be words/],
  ["00000000: 4952 0a46  RIF.", /may be words/],
  ["00000000: 01010010 01001001  RI", /may be words/],
  ["0000   52 49\n0010   46 0a", /line at 0010/],
  ["0000   52 49\nFrame 2", /not a line of a hex dump/],
  ["00000000  00  |.|\n*\n00000020", /leaves out lines/],
  [`00000000  ${"00 ".repeat(16)}\n*\nffffff00`, /leaves out lines/],
])("%j is refused, with the reason", (text, reason) => {
  expect(() => parseBytes(text)).toThrow(UsageError);
  expect(() => parseBytes(text)).toThrow(reason);
});

function dump(bytes, lineOf) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    const pairs = row.toString("hex").match(/../g);
    const halves = `${pairs.slice(0, 8).join(" ")}  ${pairs.slice(8).join(" ")}`.padEnd(48);
    const text = row.toString("latin1").replace(/[^ -~]/g, ".");
    lines.push(lineOf({ offset: at.toString(16).padStart(8, "0"), pairs, halves, text }));
  }
  return lines.join("\r\n");
}

const inWords = (pairs) => pairs.join("").replace(/.{4}/g, "$& ");
const FORMS = {
  xxd: (bytes) => dump(bytes, ({ offset, pairs, text }) => `${offset}: ${inWords(pairs).padEnd(40)} ${text}`),
  "xxd -g1": (bytes) => dump(bytes, ({ offset, pairs, text }) => `${offset}: ${pairs.join(" ").padEnd(47)}  ${text}`),
  "hexdump -C": (bytes) => dump(bytes, ({ offset, halves, text }) => `${offset}  ${halves}  |${text}|`),
  Wireshark: (bytes) =>
    dump(bytes, ({ offset, pairs, text }) => `${offset.slice(4)}   ${pairs.join(" ").padEnd(47)}   ${text}`),
  "Wireshark's stream": (bytes) =>
    dump(bytes, ({ offset, halves, text }) => `${offset}  ${halves}   ${text.slice(0, 8)} ${text.slice(8)}`),
  Buffer: (bytes) => inspect(bytes),
  Uint8Array: (bytes) => inspect(new Uint8Array(bytes)),
  ArrayBuffer: (bytes) => inspect(new Uint8Array(bytes).buffer),
  JSON: (bytes) => JSON.stringify(bytes),
  base64url: (bytes) => `base64:${bytes.toString("base64url")}`,
};

test.each(Object.keys(FORMS))("any bytes come back from %s, even where their text looks like hex", (form) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("ab12  |")));
  const comesBack = (list) => {
    expect([...parseBytes(FORMS[form](Buffer.from(list)))]).toEqual(list);
  };
  fc.assert(fc.property(fc.array(byte, { minLength: 1, maxLength: 50, size: "max" }), comesBack), {
    seed: 1,
    numRuns: 300,
  });
});
