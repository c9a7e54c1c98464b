// Splits the runtime's source into declarations, from which any set of helpers can be put together as one file.
import ts from "typescript";
import { asJavaScript } from "./as-javascript.mjs";
import { withOldGlobals, withOldSyntax } from "./es2018.mjs";

const HELPER_FOLDERS = /^(?:scalars|arrays|records|streams)\//;
const RECORD_FOLDERS = /^(?:records|streams)\//;

const isExported = (statement) => statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
const isType = (statement) => ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);

function namesIn(node, names = new Set()) {
  if (ts.isIdentifier(node)) names.add(node.text);
  const isLabel = (child) => child === node.name && ts.isIdentifier(child) && !ts.isShorthandPropertyAssignment(node);
  node.forEachChild((child) => void (isLabel(child) || namesIn(child, names)));
  return names;
}

/** In one file, a member of a namespace is just a name. */
function withNamedImports(text) {
  return [...text.matchAll(/^import \* as (\w+) /gm)].reduce((rewritten, [opening, namespace]) => {
    const members = new RegExp(`\\b${namespace}\\.(?!js")(\\w+)`, "g");
    const names = Array.from(rewritten.matchAll(members), ([, name]) => name);
    return rewritten.replace(opening, `import { ${names.join(", ")} } `).replace(members, "$1");
  }, text);
}

function statementsOf(module, text) {
  return ts
    .createSourceFile(module, withOldGlobals(text), ts.ScriptTarget.Latest, true)
    .statements.filter((statement) => !statement.moduleSpecifier)
    .map((statement) => ({
      statement,
      name: (statement.declarationList?.declarations[0] ?? statement).name.text,
      comments: statement
        .getFullText()
        .slice(0, statement.getLeadingTriviaWidth())
        .replace(/^\/[/*] eslint[- ].*$/gm, "")
        // A comment that stands apart is about its module, of which a copy holds only a part.
        .replace(/^[^]*\n\n/, "")
        .trim(),
      code: statement.getText().replace(/^export /, ""),
    }));
}

/** The overloads of a function are the parts of one declaration. */
function declarationsOf(sources) {
  return [...sources].flatMap(([module, written]) => {
    const text = withNamedImports(written);
    const statements = statementsOf(module, text);
    return [...new Set(statements.map(({ name }) => name))].map((name) => {
      const parts = statements.filter((part) => part.name === name);
      const uses = new Set(parts.flatMap(({ statement }) => [...namesIn(statement)]));
      const visible = new Set([...statements.map((part) => part.name), ...importedBy(module, text)]);
      const needs = [...uses].filter((use) => use !== name && visible.has(use));
      return { module, name, parts, needs, isType: parts.every(({ statement }) => isType(statement)) };
    });
  });
}

function importedBy(module, text) {
  const { statements } = ts.createSourceFile(module, text, ts.ScriptTarget.Latest);
  return statements
    .flatMap(({ importClause }) => importClause?.namedBindings.elements ?? [])
    .map(({ name }) => name.text);
}

function isPublishedBy(index) {
  const links = ts.createSourceFile("index.ts", index, ts.ScriptTarget.Latest).statements;
  return ({ module, name }) =>
    links.some(
      ({ moduleSpecifier, exportClause }) =>
        moduleSpecifier.text === `./${module.replace(/ts$/, "js")}` &&
        (exportClause?.elements.some((element) => element.name.text === name) ?? true),
    );
}

function neededBy(helpers, declarations) {
  const needed = new Set(helpers);
  for (const { name, needs } of needed) {
    for (const need of needs) {
      const found = declarations.filter((declaration) => declaration.name === need);
      if (found.length !== 1) throw new Error(`${name} needs ${need}, which is declared ${found.length} times.`);
      needed.add(found[0]);
    }
  }
  return declarations.filter((declaration) => needed.has(declaration));
}

/** In the order of the source. Each text is as in a module, where the helpers and the types are exported. */
export function catalogueOf(sources) {
  const declarations = declarationsOf(sources);
  const isPublished = isPublishedBy(sources.get("index.ts"));
  const helpers = declarations.filter(
    (each) =>
      HELPER_FOLDERS.test(each.module) && !each.isType && isExported(each.parts[0].statement) && isPublished(each),
  );
  return neededBy(helpers, declarations).map((declaration) => {
    const { name, needs, parts, isType } = declaration;
    const isHelper = helpers.includes(declaration);
    const keyword = isHelper || isType ? "export " : "";
    const checked = parts.map(({ comments, code }) => `${comments}\n${keyword}${code}`.trim()).join("\n");
    return {
      name,
      kind: isHelper ? "helper" : isType ? "type" : "internal",
      ...(RECORD_FOLDERS.test(declaration.module) && { isForRecords: true }),
      needs,
      checked,
      typescript: withOldSyntax(checked),
      javascript: asJavaScript(declaration, isHelper),
    };
  });
}
