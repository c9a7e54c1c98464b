// For the few questions that must walk another file's code. What these give holds a tree, so it must not outlive the file that asked.
import { type Analysis, cached } from "../../file";
import { isClass, isFunction, type Node } from "../../syntax/ast";
import { instancesOf, isGetter } from "../../syntax/declarations";
import { baseOf } from "../definitions/inheritance";
import { inheritedMember, memberIn } from "../definitions/members";
import { fixedValueOf } from "../definitions/fixed-values";
import { type Definition, isImported, isNode, isSlot, type Meaning } from "../definitions/meaning";
import { meaningOf, objectOf, settled } from "../definitions/objects";
import { meaningAfter, moduleOf } from "./follow";
import { importerOf, type Module, withTree } from "./modules";
import { wholeExportOf } from "../definitions/exports";
import { CONSTANT_NAME } from "../../knowledge/hints/program-names";

export interface Located {
  file: Analysis;
  node: Node;
}

/** How many files may pass a name on before it counts as a cycle. */
const MAX_HOPS = 32;

export function pathOf(file: Analysis): string | undefined {
  return importerOf(file).importer?.path;
}

const treeOf = cached((_, module: Module) => withTree(module, (file) => file));

/**
 * The function, class, enum, object literal, type or fixed value behind an expression or type name, here or in an imported
 * file. An instance is given as the body of its class or constructor, and a module as its program.
 */
export function locate(file: Analysis, node: Node): Located | undefined {
  return followed(file, objectOf(file, node) ?? definitionIn(file, meaningOf(file, node)));
}

/** Like `locate`, but a module that exports one value as a whole is that value. */
export function locateValue(file: Analysis, node: Node): Located | undefined {
  const found = locate(file, node);
  const whole = found?.node.type === "Program" ? wholeExportOf(found.file) : undefined;
  return found && whole ? followed(found.file, definitionIn(found.file, whole)) : found;
}

/** The method or getter that an instance of exactly this class has under a name, its own or inherited. */
export function locateMethod({ file, node }: Located, name: string): Located | undefined {
  const instances = instancesOf(node);
  const member = instances && inheritedMember(file, instances, name);
  const accessor = isSlot(member) ? member.writes.find(({ value }) => value && isGetter(value))?.value : undefined;
  const found = followed(file, accessor ?? definitionIn(file, member));
  return found && isFunction(found.node) ? found : undefined;
}

/** What a function or class has been given as a fixed member of its own. */
export function locateStatic({ file, node }: Located, name: string): Located | undefined {
  const member = memberIn(file, node, name);
  return followed(file, definitionIn(file, member) ?? (member && fixedValueOf(file, member, CONSTANT_NAME.test(name))));
}

/** The class or constructor that a class extends. */
export function locateBase({ file, node }: Located): Located | undefined {
  return isClass(node) ? followed(file, baseOf(file, node)) : undefined;
}

function followed(start: Analysis, first: Definition | undefined): Located | undefined {
  let file: Analysis | undefined = start;
  let definition = first;
  for (let hops = 0; isImported(definition) && hops < MAX_HOPS; hops++) {
    const { importer } = importerOf(file);
    const module: Module | undefined = importer && moduleOf(importer, definition);
    file = module && treeOf(start, module);
    if (!file) return undefined;
    definition = definitionIn(file, meaningAfter(file, definition.steps));
  }
  return isNode(definition) ? { file, node: definition } : undefined;
}

function definitionIn(file: Analysis, meaning: Meaning | undefined): Definition | undefined {
  if (!meaning || isImported(meaning)) return meaning;
  const object = settled(file, meaning);
  return isNode(object) || isImported(object) ? object : fixedValueOf(file, meaning, false);
}
