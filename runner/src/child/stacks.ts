// An error's stack names the places as they were written, and has none of our frames.
import { fileURLToPath } from "node:url";
import { TraceMap } from "@jridgewell/trace-mapping";
import { instrument } from "../instrument/instrument";
import { mapped, type Position, Positions } from "../instrument/positions";
import type { InstrumentedModule } from "../instrument/sites";
import { allModules } from "../watch/calls";

/** The maps are made again only for a module that turns up in a stack. */
const maps = new Map<InstrumentedModule, (position: Position) => Position>();

function mapperFor(module: InstrumentedModule): (position: Position) => Position {
  const known = maps.get(module);
  if (known) return known;
  const { edits } = instrument(module, module.firstId);
  const map = new TraceMap({ ...edits.generateDecodedMap({ hires: "boundary" }), version: 3 } as never);
  const positions = new Positions(module);
  const mapper = (position: Position) => positions.written(mapped(map, position) ?? position);
  maps.set(module, mapper);
  return mapper;
}

function textOf(frame: NodeJS.CallSite): string {
  const text = (frame as { toString(): string }).toString();
  const [name, line, column] = [frame.getFileName() ?? "", frame.getLineNumber(), frame.getColumnNumber()];
  const file = name.startsWith("file:") ? fileURLToPath(name) : name;
  const module = allModules().findLast((each) => each.file === file);
  if (!module || line === null || column === null) return text;
  const written = mapperFor(module)({ line, column });
  return text.replace(/:\d+:\d+(?=\)?$)/, `:${written.line}:${written.column}`);
}

export function mapStacks(): void {
  const format = Error.prepareStackTrace.bind(Error);
  Error.prepareStackTrace = (error, frames): unknown => {
    // What lies below the script's entry point started us.
    const entry = frames.findIndex((frame) => frame.getFunctionName() === "executeUserEntryPoint");
    const lines = frames
      .slice(0, entry < 0 ? undefined : entry + 1)
      .filter((frame) => frame.getFileName() !== import.meta.filename)
      .map(textOf);
    return format(error, lines as unknown as NodeJS.CallSite[]);
  };
}
