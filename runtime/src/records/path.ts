interface Located {
  path: string;
  problem: string;
}

// A registered symbol, since a record may hold fields from both the ES module and the CommonJS one.
const located = /* @__PURE__ */ Symbol.for("endian-runtime.located");

export function joinPath(outer: string, inner: string): string {
  return outer === "" || inner === "" || inner.startsWith("[") ? outer + inner : `${outer}.${inner}`;
}

/** Each level that an error passes on its way out adds its step, giving "Field points[2].x: ...". */
export function inField(error: unknown, step: string): unknown {
  if (!(error instanceof RangeError || error instanceof TypeError)) return error;
  const inner = (error as { [located]?: Located })[located];
  const path = inner ? joinPath(step, inner.path) : step;
  const problem = inner?.problem ?? error.message;
  const named = new (error instanceof RangeError ? RangeError : TypeError)(`Field ${path}: ${problem}`);
  return Object.defineProperty(named, located, { value: { path, problem } });
}
