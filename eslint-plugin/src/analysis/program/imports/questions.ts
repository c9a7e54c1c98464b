// Each of these asks a question in the file that defines what a node refers to. The question is its own cache key, so
// it must not be made anew for each call. Properties of its answer that hold nodes are dropped.
import { only } from "../../collections";
import { type Analysis, cached, perFile } from "../../file";
import { CONSTANT_NAME } from "../../knowledge/hints/program-names";
import { type FunctionNode, isFunction, memberOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { annotationOn, isGetter } from "../../syntax/declarations";
import { nodeIndex } from "../../syntax/node-index";
import { fixedValueOf } from "../definitions/fixed-values";
import { type Imported, isImported, isNode, isResult, isSlot, type Meaning, type Step } from "../definitions/meaning";
import { follow, meaningOf, objectOf, settled } from "../definitions/objects";
import { possibleObjectsOf } from "../definitions/sources";
import { returnTypeOf } from "../definitions/types";
import type { Slot } from "../slots";
import { meaningAfter, moduleOf } from "./follow";
import { type Importer, importerOf, withTree } from "./modules";
import { summary, withoutTrees } from "./summaries";

const MAX_ALIASES = 8;

type Question<Subject, Answer> = (file: Analysis, subject: Subject) => Answer;

/**
 * `manner` tells apart the ways in which one question is asked. `subjectOf` picks what it is about, once the way has been
 * followed, which may turn out to be imported in its turn.
 */
function ask<Subject extends Meaning, Answer>(
  importer: Importer | undefined,
  imported: Imported | undefined,
  manner: string,
  subjectOf: (file: Analysis, meaning: Meaning) => Subject | Imported | undefined,
  question: (file: Analysis, subject: Subject, manner: string) => Answer,
): Answer | undefined {
  const module = importer && imported && moduleOf(importer, imported);
  if (!module) return undefined;
  return summary(module, question, `${manner} ${imported.steps.join(" ")}`, () => {
    const found = withTree(module, (file) => {
      const meaning = meaningAfter(file, imported.steps);
      const subject = !meaning || isImported(meaning) ? meaning : subjectOf(file, meaning);
      return !subject || isImported(subject)
        ? { onward: subject }
        : { answer: withoutTrees(question(file, subject, manner)) };
    });
    return found?.onward ? ask(module, found.onward, manner, subjectOf, question) : found?.answer;
  });
}

const mayImport = perFile(({ sourceCode: { text } }) => text.includes("import") || text.includes("require"));

export function importBehind(file: Analysis, node: Node): Imported | undefined {
  const object = mayImport(file) ? objectOf(file, node) : undefined;
  return isImported(object) ? object : undefined;
}

/** Asks about the expression that an imported name or member always has as its value. */
export function importedValue<Answer>(
  file: Analysis,
  node: Node,
  question: Question<Node, Answer>,
): Answer | undefined {
  const imported = fixedImportOf(file, node);
  if (!imported) return undefined;
  const isMarked = isNamedAsConstant(imported);
  const valueIn = (there: Analysis, meaning: Meaning): Node | Imported | undefined =>
    reimported(there, meaning) ?? fixedValueOf(there, meaning, isMarked);
  return ask<Node, Answer>(importerOf(file).importer, imported, isMarked ? "constant" : "value", valueIn, question);
}

/** Whether asking for a node's value would read another file. A caller can then ask its other questions first. */
export function namesImport(file: Analysis, node: Node): boolean {
  return fixedImportOf(file, node) !== undefined;
}

function fixedImportOf(file: Analysis, node: Node): Imported | undefined {
  const imported = mayImport(file) ? importNamedBy(file, node) : undefined;
  return imported && mayBeFixed(imported) ? imported : undefined;
}

/** What `import { a } from "..."; export { a }` passes on. */
function reimported(file: Analysis, meaning: Meaning): Imported | undefined {
  const object = isSlot(meaning) && meaning.kind === "import" ? settled(file, meaning) : undefined;
  return isImported(object) ? object : undefined;
}

/** `LIMIT`, `sizes.LIMIT` or `Sizes.limit`. */
function isNamedAsConstant({ steps }: Imported): boolean {
  return steps.slice(-2).some((step) => CONSTANT_NAME.test(step.slice(1)));
}

/** What a name or member is exactly. `objectOf` would also take `flag && X` or a variable that may be null for `X`. */
function importNamedBy(file: Analysis, node: Node, hops = 0): Imported | undefined {
  const meaning = meaningOf(file, node);
  if (isImported(meaning)) return keepsItsValue(file, unwrap(node)) ? meaning : undefined;
  if (!isSlot(meaning) || meaning.kind !== "variable") return meaning && reimported(file, meaning);
  const write = only(meaning.writes);
  const isInitialiser = write?.site.type === "VariableDeclarator" || write?.site.type === "Property";
  return isInitialiser && write.value && hops < MAX_ALIASES ? importNamedBy(file, write.value, hops + 1) : undefined;
}

/** A member of an instance or of a result is state, unless its name says otherwise. Parsing a file to see that would be waste. */
function mayBeFixed({ steps }: Imported): boolean {
  const isMember = (step: Step): boolean => step.startsWith(".") && step !== ".prototype";
  const last = steps.at(-1);
  return !last || steps.every(isMember) || (isMember(last) && CONSTANT_NAME.test(last.slice(1)));
}

/** Rules out a member that this file assigns to. */
function keepsItsValue(file: Analysis, node: Node): boolean {
  const name = memberOf(node)?.name;
  return name === undefined || !isAssignedOnImport(file, name);
}

const isAssignedOnImport = cached((file, name: string): boolean =>
  (nodeIndex(file).properties.get(name) ?? []).some((mention) => {
    const object =
      mention.type === "MemberExpression" && writerOf(mention) ? objectOf(file, mention.object) : undefined;
    return isImported(object);
  }),
);

/** Asks about a field of an imported class or object, whether or not it keeps one value. */
export function importedField<Answer>(
  file: Analysis,
  member: Node,
  question: Question<Slot, Answer>,
): Answer | undefined {
  if (!memberOf(member) || !keepsItsValue(file, member)) return undefined;
  return ask<Slot, Answer>(importerOf(file).importer, importBehind(file, member), "field", asField, question);
}

function asField(_: Analysis, meaning: Meaning): Slot | undefined {
  return isSlot(meaning) && meaning.kind === "field" ? meaning : undefined;
}

/** Asks about the imported function that a call reaches, or the getter that a member does. */
export function resultOfImport<Answer>(
  file: Analysis,
  imported: Imported | undefined,
  question: Question<FunctionNode, Answer>,
): Answer | undefined {
  if (!imported || imported.steps.at(-1) === "new") return undefined;
  return ask<FunctionNode, Answer>(importerOf(file).importer, imported, "result", functionGiving, question);
}

function functionGiving(_: Analysis, meaning: Meaning): FunctionNode | undefined {
  const getters = isSlot(meaning) ? meaning.writes.flatMap(({ value }) => (value && isGetter(value) ? value : [])) : [];
  const fn = isResult(meaning) ? meaning.resultOf : only(getters);
  return fn && isFunction(fn) ? fn : undefined;
}

/** Asks about what another file declares an expression or type name to be: a type, an interface, a class or a constructor. */
export function importedType<Answer>(file: Analysis, node: Node, question: Question<Node, Answer>): Answer | undefined {
  return ask<Node, Answer>(importerOf(file).importer, importBehind(file, node), "type", typeOf, question);
}

function typeOf(file: Analysis, meaning: Meaning): Node | Imported | undefined {
  const declared = declaredTypeOf(meaning);
  if (declared) return declared;
  const object = settled(file, meaning);
  if (!isNode(object)) return isImported(object) ? object : undefined;
  return object.type === "ClassBody" || object.type === "BlockStatement" ? object.parent : declaredTypeOf(object);
}

function declaredTypeOf(meaning: Meaning): Node | undefined {
  if (isSlot(meaning)) return annotationOn(meaning.declaration);
  if (isResult(meaning)) return returnTypeOf(meaning.resultOf);
  if (!isNode(meaning) || !meaning.type.startsWith("TS")) return undefined;
  return annotationOn(meaning) ?? meaning;
}

/** Whether an object may be one whose class, literal or type gives it this member, here or in an imported file. */
export function mayDeclare(file: Analysis, object: Meaning, name: string): boolean {
  const { importer } = importerOf(file);
  return possibleObjectsOf(file, object).some((possible) => {
    const member = isNode(possible) ? follow(file, possible, `.${name}`) : undefined;
    const holder = isImported(member) ? { ...member, steps: member.steps.slice(0, -1) } : possible;
    if (!isImported(holder)) return member !== undefined;
    return ask<Meaning, boolean>(importer, holder, name, (_, meaning) => meaning, mayDeclare) === true;
  });
}
