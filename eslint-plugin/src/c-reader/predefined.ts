import { wordSet } from "../analysis/collections";
import { ABIS, NATURAL, type Target } from "./abis";

/** Marks the `__packed` that no header has defined. Some compilers take it as a keyword, in a place where gcc ignores it. */
export const PACKED_KEYWORD = "packed_keyword";

/** As the kernel, Zephyr, CMSIS and the standard headers define them. */
const COMMON = [
  "__GNUC__ 12",
  "__STDC__ 1",
  "CHAR_BIT 8",
  `__packed __attribute__((packed, ${PACKED_KEYWORD}))`,
  "__PACKED __attribute__((packed))",
  "__attribute_packed__ __attribute__((packed))",
  "__PACKED_STRUCT struct __attribute__((packed))",
  "__PACKED_UNION union __attribute__((packed))",
  "__aligned(n) __attribute__((aligned(n)))",
  "__ALIGNED(n) __attribute__((aligned(n)))",
  "__aligned_u64 __u64 __attribute__((aligned(8)))",
  "__aligned_be64 __be64 __attribute__((aligned(8)))",
  "__aligned_le64 __le64 __attribute__((aligned(8)))",
  "__struct_group(tag, name, attributes, ...) union { struct { __VA_ARGS__ } attributes; struct tag { __VA_ARGS__ } attributes name; }",
  "BIT(n) (1UL << (n))",
  ...["__IO", "__I", "__O", "__IOM", "__IM", "__OM", "__user", "__bitwise", "__BEGIN_DECLS", "__END_DECLS"],
  ...["__ORDER_LITTLE_ENDIAN__", "__LITTLE_ENDIAN", "LITTLE_ENDIAN"].map((name) => `${name} 1234`),
  ...["__ORDER_BIG_ENDIAN__", "__BIG_ENDIAN", "BIG_ENDIAN"].map((name) => `${name} 4321`),
];

/** A header is read as gcc reads it, and as C. */
const NEVER_DEFINED = wordSet(`
  __cplusplus __ASSEMBLY__ __ASSEMBLER__ _MSC_VER __ICCARM__ __IAR_SYSTEMS_ICC__ __CC_ARM __BORLANDC__ DOXYGEN __DOXYGEN__
`);

const BIT_ORDER_MACROS = { LE: "__LITTLE_ENDIAN_BITFIELD", BE: "__BIG_ENDIAN_BITFIELD" };

/** What is known of the macros before a header is read. Any other may come from the compiler's command line. */
export function predefinedFor({ abi, order }: Target): { definitions: string[]; absent: string[] } {
  const definitions = [...COMMON, ...Object.entries(abi.macros).map((entry) => entry.join(" "))];
  const absent = [...NEVER_DEFINED];
  if (abi !== NATURAL) {
    const sizes = { INT: abi.int, LONG: abi.long, POINTER: abi.pointer, SIZE_T: abi.pointer, DOUBLE: abi.double };
    definitions.push(...Object.entries(sizes).map(([name, size]) => `__SIZEOF_${name}__ ${size}`));
    absent.push(...Object.values(ABIS).flatMap(({ macros }) => Object.keys(macros)));
  }
  if (order) {
    const value = order === "LE" ? 1234 : 4321;
    definitions.push(...["__BYTE_ORDER__", "__BYTE_ORDER", "BYTE_ORDER"].map((name) => `${name} ${value}`));
    definitions.push(BIT_ORDER_MACROS[order]);
    absent.push(...Object.values(BIT_ORDER_MACROS));
  }
  return { definitions, absent };
}
