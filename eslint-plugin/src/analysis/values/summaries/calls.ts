import { type Analysis, cached, perFile } from "../../file";
import { type ConstantArguments, isBindable, keyOfArguments, withArguments } from "../../program/bound-arguments";
import { type Definition, further, isImported } from "../../program/definitions/meaning";
import { objectOf } from "../../program/definitions/objects";
import { functionBehind } from "../../program/functions";
import { resultOfImport } from "../../program/imports/questions";
import type { Call, FunctionNode, Node } from "../../syntax/ast";
import { constantOf } from "../numbers/constants";
import { borrowedMethodOf } from "./borrowed-methods";

/** A width in bits or bytes is no larger. Each other number would be one more analysis of the function, to no end. */
const MAX_BOUND_NUMBER = 64;
const MAX_BOUND_TEXT = 16;

type Question<Answer> = (file: Analysis, fn: FunctionNode) => Answer;

/** Asks about the function that a call reaches, here or in an imported file, as it runs for any arguments. */
export function summaryOfCallee<Answer>(file: Analysis, call: Call, question: Question<Answer>): Answer | undefined {
  return summaryOf(file, objectOf(file, call.callee), question);
}

/**
 * The same, with the parameters holding the widths and flags that this call passes.
 * It costs an analysis of the function for each set of arguments, so ask it only where the general answer falls short.
 */
export function summaryOfCall<Answer>(file: Analysis, call: Call, question: Question<Answer>): Answer | undefined {
  const callee = objectOf(file, call.callee);
  return callee && summaryOf(file, callee, question, constantArgumentsOf(file, call));
}

export function summaryOf<Answer>(
  file: Analysis,
  callee: Definition | undefined,
  question: Question<Answer>,
  constants?: ConstantArguments,
): Answer | undefined {
  if (isImported(callee)) return resultOfImport(file, further(callee, ["call"]), question, constants);
  const fn = functionBehind(file, callee);
  if (!fn) return undefined;
  const isBound = constants && isBindable(file, fn, constants);
  return isBound ? boundSummary(file, fn, question, constants) : question(file.general ?? file, fn);
}

function boundSummary<Answer>(
  file: Analysis,
  fn: FunctionNode,
  question: Question<Answer>,
  constants: ConstantArguments,
): Answer | undefined {
  const answers = answersTo(file.general ?? file, question);
  const key = `${String(fn.range[0])} ${keyOfArguments(constants)}`;
  if (answers.has(key)) return answers.get(key) as Answer;
  // A function that calls itself could do so with ever new arguments.
  const open = functionsBeingBound(file);
  if (open.has(fn)) return undefined;
  open.add(fn);
  try {
    const answer = question(withArguments(file, fn, constants), fn);
    // An answer that another call's budget cut short is not the one that this call would get alone.
    if (!file.call || file.call.budget.steps > 0) answers.set(key, answer);
    return answer;
  } finally {
    open.delete(fn);
  }
}

const functionsBeingBound = perFile(() => new Set<FunctionNode>());

const answersTo = cached<object, Map<string, unknown>>(() => new Map());

export function constantArgumentsOf(file: Analysis, call: Call): ConstantArguments | undefined {
  if (call.arguments.some((argument) => argument.type === "SpreadElement")) return undefined;
  return call.arguments.map((argument) => widthOrFlag(file, argument));
}

function widthOrFlag(file: Analysis, argument: Node): ConstantArguments[number] {
  const borrowed = borrowedMethodOf(file, argument);
  if (borrowed !== undefined) return { value: borrowed };
  const constant = constantOf(file, argument);
  if (!constant) return undefined;
  const { value } = constant;
  if (typeof value === "number")
    return Number.isInteger(value) && value >= 0 && value <= MAX_BOUND_NUMBER ? { value } : undefined;
  if (typeof value === "string") return value.length <= MAX_BOUND_TEXT ? { value } : undefined;
  return typeof value === "boolean" || value === undefined ? { value } : undefined;
}
