import { cached } from "../file";
import { isCall, isFunction, nameOf, type Node } from "./ast";

const MIN_FUNCTIONS = 100;
const MIN_VIEWS = 8;

/** An asm.js module, or what wasm2js makes: a function that lays every kind of view over a heap, for many inner ones. */
export const isCompiledModule = cached((_, block: Node): boolean => {
  if (block.type !== "BlockStatement" || block.body.length < MIN_FUNCTIONS || !isFunction(block.parent)) return false;
  const made = block.body.flatMap((statement) =>
    statement.type === "VariableDeclaration"
      ? statement.declarations.map(({ init }) => (init && isCall(init) ? nameOf(init.callee) : undefined))
      : [],
  );
  const views = new Set(made.filter((name) => name !== undefined && /\dArray$/.test(name)));
  const functions = block.body.filter(isFunction);
  return views.size >= MIN_VIEWS && functions.length >= MIN_FUNCTIONS;
});
