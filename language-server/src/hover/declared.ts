import type { ComparedRecord, DeclaredField } from "../../../eslint-plugin/src/declarations/index";
import { counted } from "./analysis";
import { code, type HoverContent, WARNING_MARK } from "./content";
import { table } from "./table";
import { printable } from "./text";

const MAX_ROWS = 24;
const MAX_NAME_LENGTH = 24;

/** For bytes whose function has a `@layout` tag: what the code does, beside what is declared. */
export function declaredHover({ name, fields, declaration }: ComparedRecord): HoverContent | undefined {
  if (!declaration) return undefined;
  const cellsOf = (member: DeclaredField | undefined) =>
    member ? [String(member.offset), member.type, printable(member.name, MAX_NAME_LENGTH)] : ["", "", ""];
  const used = fields.map(({ offset, type, order, name, declared, mismatch }) => ({
    at: declared?.offset ?? Number.MAX_VALUE,
    isWrong: mismatch !== undefined,
    cells: [
      ...cellsOf(declared),
      "│",
      String(offset),
      order === "LE" || order === "BE" ? `${type} ${order}` : type,
      printable(name ?? "", MAX_NAME_LENGTH),
      mismatch ? `${WARNING_MARK} ${mismatch}` : "",
    ],
  }));
  const unused = declaration.unused.map((member) => ({
    at: member.offset,
    isWrong: false,
    cells: [...cellsOf(member), "│"],
  }));
  const all = [...used, ...unused];
  const shown = all.toSorted((a, b) => Number(b.isWrong) - Number(a.isWrong)).slice(0, MAX_ROWS);
  const rows = all.filter((row) => shown.includes(row)).sort((a, b) => a.at - b.at);
  const footer = all.length > rows.length ? [`… ${counted(all.length - rows.length, "more row")}`] : [];
  const header = ["offset", "declared", "member", "│", "offset", "actual", "name"];
  return {
    title: "Record",
    subtitle: [" ", code(name), ", declared as ", code(declaration.title), `, ${counted(declaration.size, "byte")}`],
    diagram: table([header, ...rows.map(({ cells }) => cells), ...footer], { alignRight: [0, 4] }),
    hasLayout: true,
  };
}
