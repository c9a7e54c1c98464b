import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../collections";
import { type Analysis, cached, perFile } from "../../file";
import { EXPORTS_ALL } from "../../knowledge/language";
import {
  bodyOf,
  consumerOf,
  isCall,
  isFunction,
  keyName,
  memberOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { stringIn } from "../../syntax/literals";
import { nodeIndex } from "../../syntax/node-index";
import { variableSlot } from "../slots";
import { type Imported, isImported, isSlot, type Meaning, type Request } from "./meaning";
import { fieldIn } from "./members";
import { follow, objectOf } from "./objects";

/** What a specifier of an `import` declaration, or TypeScript's `import x = require(...)`, binds. */
export function importedBy(binding: Node): Imported | undefined {
  if (binding.type === "TSImportEqualsDeclaration") {
    const { moduleReference: module } = binding;
    return module.type === "TSExternalModuleReference"
      ? { specifier: module.expression.value, by: "require", steps: [] }
      : undefined;
  }
  if (binding.parent?.type !== "ImportDeclaration") return undefined;
  const specifier = binding.parent.source.value;
  if (binding.type === "ImportNamespaceSpecifier") return { specifier, steps: [] };
  return { specifier, steps: [binding.type === "ImportSpecifier" ? `.${nameIn(binding.imported)}` : ".default"] };
}

/** The module of `require("...")` or `import("...")`. */
export function requiredBy(node: Node): Imported | undefined {
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  const specifier = stringIn(
    isRequire ? node.arguments[0] : node.type === "ImportExpression" ? node.source : undefined,
  );
  return specifier === undefined ? undefined : { specifier, by: isRequire ? "require" : "import()", steps: [] };
}

function nameIn(name: Node): string {
  return keyName(name, false) ?? "";
}

/** `exports` or `module.exports`. */
export function isExportsObject(file: Analysis, node: Node): boolean {
  if (node.type === "Identifier") return node.name === "exports" && isGivenByLoader(file, node);
  const member = memberOf(node);
  const object = member?.name === "exports" ? member.object : undefined;
  return object?.type === "Identifier" && object.name === "module" && isGivenByLoader(file, object);
}

/** A global, or a parameter of the one function that a UMD wrapper runs. A bundle's inner modules have their own. */
function isGivenByLoader(file: Analysis, name: TSESTree.Identifier): boolean {
  const slot = variableSlot(file, name);
  if (!slot) return true;
  const fn = slot.writes[0]?.parameter?.fn;
  return fn !== undefined && isCall(consumerOf(fn)) && bodyOf(fn).type === "Program";
}

/** The value of `module.exports = value` or `export = value`. */
export function wholeExportOf(file: Analysis): Node | undefined {
  return only(wholeExports(file));
}

const wholeExports = perFile((file): Node[] => [
  ...file.sourceCode.ast.body.flatMap((statement) =>
    statement.type === "TSExportAssignment" ? statement.expression : [],
  ),
  ...(nodeIndex(file).properties.get("exports") ?? []).flatMap((mention) => {
    const writer = isExportsObject(file, mention) ? writerOf(mention) : undefined;
    return writer?.type === "AssignmentExpression" && !isOnlyForNodeToRead(writer) ? writer.right : [];
  }),
]);

/** esbuild lists the names of a CommonJS module in `0 && (module.exports = {...})`, which never runs. */
function isOnlyForNodeToRead({ parent }: Node): boolean {
  return parent?.type === "LogicalExpression" && parent.left.type === "Literal" && parent.left.value === 0;
}

/** What the file itself exports under a name, in either module system. */
export function exportNamed(file: Analysis, name: string): Meaning | undefined {
  const program = file.sourceCode.ast;
  const named = declaredExports(file, program).get(name) ?? fieldIn(file, program, name);
  if (named) return named;
  const whole = wholeExportOf(file);
  const member = whole && objectOf(file, whole) !== program ? follow(file, whole, `.${name}`) : undefined;
  if (member || name !== "default") return member;
  // The default import of a CommonJS module is the module.
  return whole ?? (declaredExports(file, program).size === 0 ? program : undefined);
}

/** Whether `exports.name = ...` is followed by a new `module.exports`, or by an `Object.assign` onto the exports. */
export function mayBeOverwritten(file: Analysis, name: string): boolean {
  const program = file.sourceCode.ast;
  const field = fieldIn(file, program, name);
  if (name === "default" || !isSlot(field)) return false;
  const replacements = wholeExports(file).filter((whole) => objectOf(file, whole) !== program);
  return [...replacements, ...copiedBy(file, "assign")].some(
    (later) => bodyOf(later) === program && field.writes.every(({ site }) => site.range[1] <= later.range[0]),
  );
}

export function exportOfNamespace(
  file: Analysis,
  { body }: TSESTree.TSModuleDeclaration,
  name: string,
): Meaning | undefined {
  return body && declaredExports(file, body).get(name);
}

const declaredExports = cached(
  (file, { body }: TSESTree.Program | TSESTree.TSModuleBlock): Map<string, Meaning | undefined> => {
    const exports = new Map<string, Meaning | undefined>();
    for (const statement of body) {
      if (statement.type === "ExportDefaultDeclaration") exports.set("default", statement.declaration);
      if (statement.type === "ExportAllDeclaration" && statement.exported)
        exports.set(nameIn(statement.exported), { specifier: statement.source.value, steps: [] });
      if (statement.type !== "ExportNamedDeclaration") continue;
      for (const name of statement.declaration ? namesDeclaredBy(file, statement.declaration) : []) {
        if (!exports.has(name.name)) exports.set(name.name, variableSlot(file, name));
      }
      for (const { local, exported } of statement.specifiers) {
        const specifier = statement.source?.value;
        if (specifier !== undefined) exports.set(nameIn(exported), { specifier, steps: [`.${nameIn(local)}`] });
        else if (local.type === "Identifier") exports.set(nameIn(exported), variableSlot(file, local));
      }
    }
    return exports;
  },
);

function namesDeclaredBy(file: Analysis, declaration: Node): TSESTree.Identifier[] {
  if (declaration.type === "VariableDeclaration")
    return file.sourceCode.getDeclaredVariables(declaration).flatMap(({ identifiers }) => identifiers[0] ?? []);
  return "id" in declaration && declaration.id?.type === "Identifier" ? [declaration.id] : [];
}

/** Stands for an object that is copied into the exports and is no module, and so may have any name. */
const UNKNOWN_MODULE: Request = { specifier: "", by: "require" };

/**
 * The modules of which the file exports everything: `export *`, and what compilers and CommonJS write for it.
 * Where two have a name, that of the first is exported.
 */
export function modulesExportedWhole(file: Analysis): Request[] {
  const declared = file.sourceCode.ast.body.flatMap((statement) =>
    statement.type === "ExportAllDeclaration" && !statement.exported ? { specifier: statement.source.value } : [],
  );
  const whole = wholeExportOf(file);
  const literal = whole && unwrap(whole);
  const spread =
    literal?.type === "ObjectExpression"
      ? literal.properties.flatMap((part) => (part.type === "SpreadElement" ? part.argument : []))
      : [];
  // A spread and `Object.assign` overwrite a name. The helpers of compilers leave it.
  const overwriting = [...spread, ...copiedBy(file, "assign")].reverse();
  const yielding = [...EXPORTS_ALL].filter((name) => name !== "assign").flatMap((name) => copiedBy(file, name));
  const moduleIn = (node: Node): Request | undefined => {
    const object = objectOf(file, node);
    return isImported(object) && object.steps.length === 0 ? object : undefined;
  };
  return [
    ...declared,
    ...overwriting.map((node) => moduleIn(node) ?? UNKNOWN_MODULE),
    ...yielding.flatMap((node) => moduleIn(node) ?? []),
  ];
}

/** What the top-level calls of a function copy into the exports. */
const copiedBy = cached((file, name: string): Node[] =>
  (nodeIndex(file).callsByName.get(name) ?? [])
    .filter((call) => !isFunction(bodyOf(call)) && copiesToExports(file, call.arguments))
    .flatMap((call) => call.arguments.filter((argument) => !isExportsObject(file, argument))),
);

function copiesToExports(file: Analysis, args: readonly Node[]): boolean {
  return args.length === 1 || args.some((argument) => isExportsObject(file, argument));
}
