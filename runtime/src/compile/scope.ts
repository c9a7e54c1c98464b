import type { Needs } from "../records/scope.js";
import { type Program, quoted } from "./program.js";

/** The earlier fields of the records around some code, each with the variable that holds it. */
export type Variables = ReadonlyMap<string, string>;

/** The earlier fields as the object that the plain reader would pass on. */
export function siblingsCode(program: Program, variables: Variables): string {
  return program.object([...variables]);
}

/** As `lookUp`. */
export function namedValueCode(variables: Variables, name: string): string {
  const [first = "", ...rest] = name.split(".");
  const start = variables.get(first);
  const path = start === undefined ? "undefined" : [start, ...rest.map((key) => `[${quoted(key)}]`)].join("?.");
  const whole = variables.get(name);
  return whole === undefined || rest.length === 0 ? path : `(${whole} ?? ${path})`;
}

/** The names among `visible` that a field may look at. */
export function namesSeen({ sizedBy = [], selectedBy = [], seesAll }: Needs, visible: Iterable<string>): string[] {
  const wanted = [...sizedBy, ...selectedBy].flatMap((name) => [name, name.split(".")[0]]);
  return [...visible].filter((name) => seesAll === true || wanted.includes(name));
}
