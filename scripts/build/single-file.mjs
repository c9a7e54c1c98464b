import ts from "typescript";

const isExported = (statement) => statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
const isType = (statement) => ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
const oneLine = (node) =>
  node
    .getText()
    .replace(/\/\*.*?\*\//gs, "")
    .replace(/\s+/g, " ");

function namesIn(node, names = new Set()) {
  if (ts.isIdentifier(node)) names.add(node.text);
  const isLabel = (child) => child === node.name && !ts.isShorthandPropertyAssignment(node);
  node.forEachChild((child) => void (isLabel(child) || namesIn(child, names)));
  return names;
}

function declarationsOf(sources) {
  return [...sources].flatMap(([module, text]) =>
    ts
      .createSourceFile(module, text, ts.ScriptTarget.Latest, true)
      .statements.filter((statement) => !statement.moduleSpecifier)
      .map((statement) => ({
        module,
        statement,
        name: (statement.declarationList?.declarations[0] ?? statement).name.text,
        comments: statement
          .getFullText()
          .slice(0, statement.getLeadingTriviaWidth())
          .replace(/^\/[/*] eslint-.*$/gm, "")
          .trim(),
        code: statement.getText().replace(/^export /, ""),
      })),
  );
}

function neededBy(helpers, declarations) {
  const needed = new Set(helpers);
  for (const { statement } of needed) {
    const names = namesIn(statement);
    for (const declaration of declarations) if (names.has(declaration.name)) needed.add(declaration);
  }
  return declarations.filter((declaration) => needed.has(declaration));
}

function templateTags({ typeParameters = [] }) {
  return typeParameters.map(({ name, constraint, default: initial }) => {
    const declared = initial ? `[${name.text}=${oneLine(initial)}]` : name.text;
    return `@template ${constraint ? `{${oneLine(constraint)}} ` : ""}${declared}`;
  });
}

function typedefTag(statement) {
  if (ts.isTypeAliasDeclaration(statement)) return `@typedef {${oneLine(statement.type)}} ${statement.name.text}`;
  const bases = (statement.heritageClauses ?? []).flatMap(({ types }) => types.map(oneLine));
  const members = `{\n${statement.members.map((member) => ` *   ${oneLine(member)}\n`).join("")} * }`;
  return `@typedef {${[...bases, members].join(" & ")}} ${statement.name.text}`;
}

function signatureTags({ parameters, type }) {
  const tags = parameters.map(({ name, type, questionToken, initializer }) => {
    const declared = questionToken || initializer ? `[${name.getText()}]` : name.getText();
    return `@param {${type ? oneLine(type) : typeof JSON.parse(initializer.getText())}} ${declared}`;
  });
  return [...tags, `@returns {${oneLine(type)}}`];
}

/** Puts the tags into the declaration's own doc comment, if it has one. */
function withTags(comments, tags) {
  const lines = `${tags.map((tag) => `\n * ${tag}`).join("")}\n */`;
  if (!comments.endsWith("*/")) return `${comments}\n\n/**${lines}`.trimStart();
  return comments.replace(/\/\*\* (?=[^\n]*$)/, "/**\n * ").replace(/\s*\*\/$/, () => lines);
}

function asJavaScript({ statement, comments, code }, isHelper, keyword) {
  if (isType(statement)) return withTags(comments, [...templateTags(statement), typedefTag(statement)]);
  const { outputText } = ts.transpileModule(code, { compilerOptions: { target: ts.ScriptTarget.ES2022 } });
  const javaScript = outputText.replace(/^"use strict";\n/, "").trim();
  if (javaScript === "") return "";
  if (!isHelper) return `${comments}\n${javaScript}`;
  return `${withTags(comments, [...templateTags(statement), ...signatureTags(statement)])}\n${keyword}${javaScript}`;
}

/** The exported functions of some modules, with all that they need. Top-level names must be unique across `sources`. */
export function asSingleFiles(sources, helperModules) {
  const declarations = declarationsOf(sources);
  const published = namesInIndex(sources.get("index.ts"));
  const helpers = declarations.filter(
    ({ module, statement, name }) =>
      helperModules.includes(module) && isExported(statement) && !isType(statement) && published(module, name),
  );
  const needed = neededBy(helpers, declarations);
  const join = (render) => needed.map((each) => render(each, helpers.includes(each))).join("\n\n");
  const exported = (each, isHelper) => (isHelper || isType(each.statement) ? "export " : "");
  return {
    "endian.ts": join((each, isHelper) => `${each.comments}\n${exported(each, isHelper)}${each.code}`),
    "endian.mjs": join((each, isHelper) => asJavaScript(each, isHelper, "export ")),
    "endian.cjs": `"use strict";\n\n${join((each, isHelper) => asJavaScript(each, isHelper, ""))}
      \nmodule.exports = { ${helpers.map(({ name }) => name).join(", ")} };`,
  };
}

function namesInIndex(index) {
  const links = ts.createSourceFile("index.ts", index, ts.ScriptTarget.Latest).statements;
  return (module, name) =>
    links.some(
      ({ moduleSpecifier, exportClause }) =>
        moduleSpecifier.text === `./${module.replace(/ts$/, "js")}` &&
        (exportClause?.elements.some((element) => element.name.text === name) ?? true),
    );
}
