interface Located {
  path: string;
  problem: string;
}

const located = /* @__PURE__ */ new WeakMap<Error, Located>();

export function joinPath(outer: string, inner: string): string {
  return outer === "" || inner.startsWith("[") ? outer + inner : `${outer}.${inner}`;
}

/** Each level that an error passes on its way out adds its step, giving "Field points[2].x: ...". */
export function inField(error: unknown, step: string): unknown {
  if (!(error instanceof RangeError || error instanceof TypeError)) return error;
  const inner = located.get(error);
  const path = inner ? joinPath(step, inner.path) : step;
  const problem = inner?.problem ?? error.message;
  const named = new (error instanceof RangeError ? RangeError : TypeError)(`Field ${path}: ${problem}`);
  located.set(named, { path, problem });
  return named;
}
