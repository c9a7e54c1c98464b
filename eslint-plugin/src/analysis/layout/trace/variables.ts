import type { TSESTree } from "@typescript-eslint/utils";
import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, cached } from "../../file";
import { variableNamed } from "../../program/scopes";
import { load, offerLabel, store } from "./cells";
import type { Run } from "./run";
import { constant, unknown } from "./terms";
import type { Cell, Frame, Value } from "./values";

const GLOBAL_CONSTANTS = new Map([
  ["undefined", constant(undefined)],
  ["Infinity", constant(Infinity)],
]);

const variableOf = cached((file, name: TSESTree.Identifier) => variableNamed(file, name.name, name));

/** A name that nothing declares is one cell for the whole file. */
const globalsOf = cached<null, Map<string, Cell>>(() => new Map());

function globalCell(run: Run, file: Analysis, name: string): Cell {
  const cell = globalsOf(file, null).get(name) ?? run.newCell(name, { ...unknown(name), global: name }, { born: "" });
  globalsOf(file, null).set(name, cell);
  return cell;
}

function frameDeclaring(frame: Frame, { scope }: Scope.Variable): Frame {
  let owner = frame;
  while (owner.outer && owner.body !== scope.variableScope.block) owner = owner.outer;
  return owner;
}

function cellOf(run: Run, name: TSESTree.Identifier): Cell {
  const { file } = run.frame;
  const variable = variableOf(file, name);
  if (!variable) return globalCell(run, file, name.name);
  const frame = frameDeclaring(run.frame, variable);
  let cell = frame.variables.get(variable);
  if (!cell) {
    const isImported = variable.defs[0]?.type === "ImportBinding";
    const first = { ...unknown(name.name, frame.depth), isImported };
    cell = frame.run.newCell(name.name, first, { variable, born: "" });
    frame.variables.set(variable, cell);
  }
  return cell;
}

export function readVariable(run: Run, name: TSESTree.Identifier): Value {
  return GLOBAL_CONSTANTS.get(name.name) ?? load(run, cellOf(run, name));
}

export function writeVariable(run: Run, name: TSESTree.Identifier, value: Value): void {
  store(run, cellOf(run, name), value);
}

/** Each run of a `let` or `const` makes a new variable, and a second run of a `var` only assigns. */
export function declare(run: Run, name: TSESTree.Identifier, value: Value, isVar = false): void {
  const variable = variableOf(run.frame.file, name);
  if (variable) define(run, variable, value, isVar);
}

export function isDeclared(run: Run, name: TSESTree.Identifier): boolean {
  const variable = variableOf(run.frame.file, name);
  return variable !== undefined && run.frame.variables.has(variable);
}

/** The name of a function, class or enum, which may be a second variable inside it. */
export function declareNamesOf(run: Run, declaration: TSESTree.Node, value: Value): void {
  for (const variable of run.frame.file.sourceCode.getDeclaredVariables(declaration)) {
    if (variable.defs[0]?.type !== "Parameter") define(run, variable, value, false);
  }
}

function define(run: Run, variable: Scope.Variable, value: Value, isVar: boolean): void {
  const frame = frameDeclaring(run.frame, variable);
  const existing = isVar ? frame.variables.get(variable) : undefined;
  if (existing) store(run, existing, value);
  else frame.variables.set(variable, run.newCell(variable.name, value, { variable }));
  offerLabel(value, variable.name, run.frame.depth);
}
