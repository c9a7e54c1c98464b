// Which of a copy's exports does one file use? It errs towards more, since a helper that is dropped breaks a program.
import type { TSESTree } from "@typescript-eslint/utils";
import { consumerOf, isFunction, keyName, type Node, withWrappers } from "../../analysis/syntax/ast";
import { isWholeScript } from "../../fixes/module-system";
import { MAX_FILE_BYTES } from "../limits";
import { parser } from "../parser";
import { type CopyPlace, namesCopy, stemOf, type Verdict } from "./specifiers";

/** Stands for all exports, where the module is passed on whole or indexed by a computed name. */
export const EVERY_EXPORT = "*";

interface Tree {
  nodes: Node[];
  identifiers: Map<string, Node[]>;
  comments: TSESTree.Comment[];
}

interface Parsed {
  ast: TSESTree.Program;
  visitorKeys: Record<string, string[] | undefined>;
}

export function wordsIn(text: string): string[] {
  return text.match(/[\w$]+/g) ?? [];
}

const EVERYDAY_FIELD = /^(?:array|bits|bytes|choice|magic|padding|sized|text|until)$/;
const TELLING_FIELD = /^(?:struct|readStream|toEnd|(?:big)?(?:u?int|float|[us]leb)\d+(?:[LB]E)?)$/i;

/** Of names that are only guessed to be the copy's, one such as `text` counts only beside one such as `struct`. */
export function likelyExports(names: string[]): string[] {
  return names.some((name) => TELLING_FIELD.test(name)) ? names : names.filter((name) => !EVERYDAY_FIELD.test(name));
}

function treeOf(text: string, filePath: string): Tree {
  const { parseForESLint } = parser as unknown as { parseForESLint: (text: string, options: object) => Parsed };
  const { ast, visitorKeys } = parseForESLint(text.replace(/^\uFEFF/, ""), { filePath, range: true, comment: true });
  const nodes: Node[] = [ast];
  const identifiers = new Map<string, Node[]>();
  for (const node of nodes) {
    if (node.type === "Identifier")
      identifiers
        .set(node.name, identifiers.get(node.name) ?? [])
        .get(node.name)
        ?.push(node);
    for (const child of (visitorKeys[node.type] ?? []).flatMap((key) => Reflect.get(node, key) as Node | null)) {
      if (child) nodes.push(Object.assign(child, { parent: node }));
    }
  }
  return { nodes, identifiers, comments: ast.comments ?? [] };
}

function isLabel(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "MemberExpression") return parent.property === node && !parent.computed;
  return parent?.type === "Property" && parent.key === node && !parent.computed && !parent.shorthand;
}

/** Follows the module object from where it is loaded. Variables of one name count as one. */
class ModuleFlow {
  readonly #followed = new Set<string>();

  constructor(private readonly tree: Tree) {}

  fromSpecifier(specifier: Node): string[] {
    const user = consumerOf(specifier);
    switch (user.type) {
      case "ImportDeclaration":
        return user.specifiers.flatMap((each) =>
          each.type === "ImportSpecifier" ? this.#named(each.imported, each.local) : this.#bound(each.local),
        );
      case "ExportNamedDeclaration":
        return user.specifiers.flatMap(({ local }) => this.#named(local));
      case "TSExternalModuleReference":
        return user.parent.type === "TSImportEqualsDeclaration" && user.parent.parent.type === "Program"
          ? this.#bound(user.parent.id)
          : [EVERY_EXPORT];
      case "TSImportType":
        return user.qualifier ? this.#named(user.qualifier) : [EVERY_EXPORT];
      case "ImportExpression":
        return this.#promised(user);
      default:
        if (user.type === "ArrayExpression" || user.type === "Property") return this.#everyWord();
        return isRequire(user) ? this.#used(user) : [EVERY_EXPORT];
    }
  }

  /** A path in a list or a record is most often a pattern for some tool, and no import. */
  #everyWord(): string[] {
    return likelyExports([...this.tree.identifiers.keys()]);
  }

  /** The default export of CommonJS is the module. */
  #named(key: Node, local?: Node): string[] {
    const name = keyName(key, false) ?? EVERY_EXPORT;
    if (name !== "default") return [name];
    return local ? this.#bound(local) : [EVERY_EXPORT];
  }

  #promised(promise: Node): string[] {
    const user = consumerOf(promise);
    if (user.type === "AwaitExpression") return this.#used(user);
    const call = user.type === "MemberExpression" && keyName(user.property, user.computed) === "then" && user.parent;
    const callback = call && call.type === "CallExpression" ? call.arguments[0] : undefined;
    return callback && isFunction(callback) && callback.params[0] ? this.#bound(callback.params[0]) : [EVERY_EXPORT];
  }

  #used(module: Node): string[] {
    const user = consumerOf(module);
    if (user.type === "ExpressionStatement") return [];
    if (user.type === "TSQualifiedName") return this.#named(user.right);
    if (user.type === "VariableDeclarator" && user.init === withWrappers(module)) {
      const isExported = user.id.type === "Identifier" && user.parent.parent.type === "ExportNamedDeclaration";
      return isExported ? [EVERY_EXPORT] : this.#bound(user.id);
    }
    if (user.type !== "MemberExpression" || user.object !== withWrappers(module)) return [EVERY_EXPORT];
    const name = keyName(user.property, user.computed) ?? EVERY_EXPORT;
    return name === "default" ? this.#used(user) : [name];
  }

  #bound(pattern: Node): string[] {
    if (pattern.type === "ObjectPattern") {
      return pattern.properties.flatMap((each) =>
        each.type === "Property" && !each.computed ? this.#named(each.key, each.value) : [EVERY_EXPORT],
      );
    }
    if (pattern.type !== "Identifier") return [EVERY_EXPORT];
    const { name, range } = pattern;
    if (this.#followed.has(name)) return [];
    this.#followed.add(name);
    const uses = (this.tree.identifiers.get(name) ?? []).filter((use) => use.range[0] !== range[0] && !isLabel(use));
    const inDocs = this.tree.comments.flatMap(({ value }) => value.split(`${name}.`).slice(1));
    return [...uses.flatMap((use) => this.#used(use)), ...inDocs.flatMap((rest) => wordsIn(rest).slice(0, 1))];
  }
}

function isRequire(node: Node): boolean {
  return node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
}

function textOf(node: Node): string | undefined {
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  return node.type === "TemplateLiteral" ? node.quasis.map(({ value }) => value.raw).join("*/") : undefined;
}

function isSpecifier(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "CallExpression") return isRequire(parent) && parent.arguments[0] === node;
  return (
    parent?.type === "TSExternalModuleReference" || (parent !== undefined && Reflect.get(parent, "source") === node)
  );
}

/** A path to the copy may be loaded from anywhere, as by `join(__dirname, "endian.js")`. A bare word is just a word. */
function verdictOn(node: Node, file: string, place: CopyPlace): Verdict {
  const text = textOf(node);
  if (!isSpecifier(node)) return text && /[./]/.test(text) && namesCopy(text, file, place) === "yes" ? "yes" : "no";
  if (text === undefined) return "perhaps";
  return namesCopy(text.includes("*/") ? text.replace(/^[^]*\*\//, "") : text, file, place);
}

function usesInTree(tree: Tree, file: string, place: CopyPlace): string[] {
  const inCode = tree.nodes.flatMap((node) => {
    const verdict = node.type === "Program" ? "no" : verdictOn(node, file, place);
    if (verdict === "no") return [];
    const names = new ModuleFlow(tree).fromSpecifier(node);
    return verdict === "yes" ? names : likelyExports(names.filter((name) => name !== EVERY_EXPORT));
  });
  const typeImports = tree.comments.filter(
    ({ value }) => value.includes("import") && value.includes(stemOf(place.path)),
  );
  return [...inCode, ...typeImports.flatMap(({ value }) => wordsIn(value))];
}

/** For a component, a page, or a file that is not parsed: every word counts, if it may load the copy. */
function usesInText(text: string, file: string, place: CopyPlace): string[] {
  const loads = [...text.matchAll(/(\bexport\s*\*[^"'`;]*)?\b(?:from|import|require)[\s(]*["'`]([^"'`\n]+)/g)];
  return loads.flatMap(({ 1: reExport, 2: specifier = "", index }) => {
    const verdict = namesCopy(specifier, file, place);
    if (verdict === "no") return [];
    if (verdict === "yes" && reExport) return [EVERY_EXPORT];
    if (verdict !== "yes" && !/^[#@~$]/.test(specifier)) return [];
    const listed = verdict === "yes" ? wordsIn(text.slice(text.lastIndexOf("{", index), index)) : [];
    return [...listed, ...likelyExports(wordsIn(text))];
  });
}

/** It may give names that the copy does not export. */
export function usesInFile(text: string, file: string, place: CopyPlace): string[] {
  try {
    const isParsed = isWholeScript(file) && text.length <= MAX_FILE_BYTES;
    return isParsed ? usesInTree(treeOf(text, file), file, place) : usesInText(text, file, place);
  } catch {
    return usesInText(text, file, place);
  }
}
