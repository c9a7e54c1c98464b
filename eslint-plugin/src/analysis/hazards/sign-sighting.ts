import type { Sighting } from "../intent/signs";
import type { Hazard } from "./hazard";

/** The part of a hazard that says where a negative value shows. */
export function sighted({ how, node, onset }: Sighting): Required<Pick<Hazard, "related" | "data">> {
  return {
    related: [{ node, role: `It is ${how} here.` }],
    data: { seen: how, line: node.loc.start.line, onset: onset ? ` ${onset}` : "" },
  };
}
