// Prints the header, segments, sections and symbols of an ELF file as JSON. One definition serves both byte orders.
//   node examples/formats/elf.js file
import { readFileSync } from "node:fs";
import {
  array,
  bigUint64,
  bits,
  bytes,
  cstring,
  magic,
  padding,
  struct,
  uint16,
  uint32,
  uint8,
} from "eslint-plugin-endian/runtime";

const Identity = struct({
  signature: magic("\x7fELF"),
  wordClass: uint8,
  encoding: uint8,
  identityVersion: uint8,
  abi: uint8,
  abiVersion: uint8,
  reserved: padding(7),
});

const SymbolInfo = bits(uint8, "msb-first", { binding: 4, type: 4 });
const SymbolOther = bits(uint8, "lsb-first", { visibility: 2, reserved: padding(6) });

// Addresses, offsets and sizes are words, and the 64-bit class moves some small fields forward to align them.
function recordsFor(word) {
  const isWide = word.size === 8;
  const place = { offset: word, address: word, physicalAddress: word, fileSize: word, memorySize: word };
  const extent = { value: word, size: word };
  const meaning = { info: SymbolInfo, other: SymbolOther, section: uint16 };
  return {
    Header: struct({
      identity: Identity,
      type: uint16,
      machine: uint16,
      version: uint32,
      entry: word,
      segmentsOffset: word,
      sectionsOffset: word,
      flags: uint32,
      headerSize: uint16,
      segmentSize: uint16,
      segmentCount: uint16,
      sectionSize: uint16,
      sectionCount: uint16,
      namesSection: uint16,
    }),
    Segment: struct(
      isWide
        ? { type: uint32, flags: uint32, ...place, alignment: word }
        : { type: uint32, ...place, flags: uint32, alignment: word },
    ),
    Section: struct({
      name: uint32,
      type: uint32,
      flags: word,
      address: word,
      offset: word,
      size: word,
      link: uint32,
      info: uint32,
      alignment: word,
      entrySize: word,
    }),
    Sym: struct(isWide ? { name: uint32, ...meaning, ...extent } : { name: uint32, ...extent, ...meaning }),
  };
}

const RECORDS = { 1: recordsFor(uint32), 2: recordsFor(bigUint64) };
const ORDERS = { 1: "LE", 2: "BE" };
const SYMBOL_TABLES = [2, 11];

function readElf(file) {
  const { wordClass, encoding } = Identity.read(file);
  const [records, order] = [RECORDS[wordClass], ORDERS[encoding]];
  if (!records || !order) throw new Error(`Unknown ELF class ${wordClass} or encoding ${encoding}`);
  const { Header, Segment, Section, Sym } = records;
  const table = (Entry, offset, count) => array(Entry, count).withOrder(order).read(file, Number(offset));

  const header = Header.withOrder(order).read(file);
  const segments = table(Segment, header.segmentsOffset, header.segmentCount);
  const sections = table(Section, header.sectionsOffset, header.sectionCount);

  function withNames(entries, namesIndex) {
    if (namesIndex === 0) return entries;
    if (namesIndex >= sections.length) throw new Error(`The names are in section ${namesIndex}, which is missing`);
    const { offset, size } = sections[namesIndex];
    const names = bytes(Number(size), { copy: false }).read(file, Number(offset));
    return entries.map((entry) => ({ ...entry, name: cstring().read(names, entry.name) }));
  }

  const symbols = sections
    .filter(({ type }) => SYMBOL_TABLES.includes(type))
    .flatMap(({ offset, size, link }) => withNames(table(Sym, offset, Number(size) / Sym.size), link));
  return { order, header, segments, sections: withNames(sections, header.namesSection), symbols };
}

const [path] = process.argv.slice(2);
if (!path) throw new Error("Usage: elf.js file");

const bigIntAsHex = (_, value) => (typeof value === "bigint" ? `0x${value.toString(16)}` : value);
console.log(JSON.stringify(readElf(readFileSync(path)), bigIntAsHex, 2));
