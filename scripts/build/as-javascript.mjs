// A declaration of the runtime as ES2018, with its types in doc comments.
import ts from "typescript";
import { withOldSyntax } from "./es2018.mjs";

const oneLine = (node) =>
  node
    .getText()
    .replace(/\/\*.*?\*\//gs, "")
    .replace(/\s+/g, " ");

function templateTags({ typeParameters = [] }) {
  return typeParameters.map(({ name, constraint, default: initial, modifiers }) => {
    const named = modifiers ? `const ${name.text}` : name.text;
    const declared = initial ? `[${named}=${oneLine(initial)}]` : named;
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
  const tags = parameters.map(({ name, type, questionToken, initializer, dotDotDotToken }) => {
    if (dotDotDotToken) return `@param {...(${oneLine(type)})[number]} ${name.getText()}`;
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

/** In doc comments, the overloads of a function share each type parameter that they give one name. */
function numbered(tag, { typeParameters = [] }, number) {
  return typeParameters.reduce(
    (text, { name }) => text.replace(new RegExp(`\\b${name.text}\\b`, "g"), `$&${number}`),
    tag,
  );
}

function lowered(code) {
  const { outputText } = ts.transpileModule(withOldSyntax(code), {
    compilerOptions: { target: ts.ScriptTarget.ES2018 },
  });
  return outputText.replace(/^"use strict";\n/, "").trim();
}

export function asJavaScript({ parts, isType }, isHelper) {
  const { statement, comments, code } = parts.at(-1);
  if (isType) return withTags(comments, [...templateTags(statement), typedefTag(statement)]);
  if (!isHelper) return `${comments}\n${lowered(code)}`;
  const type = statement.declarationList?.declarations[0].type;
  if (type) return `${withTags(comments, [`@type {${oneLine(type)}}`])}\nexport ${lowered(code)}`;
  const docs = parts.map((part, index) => {
    const overload = index < parts.length - 1 ? ["@overload"] : [];
    const tags = [...templateTags(part.statement), ...overload, ...signatureTags(part.statement)];
    return withTags(part.comments, index === 0 ? tags : tags.map((tag) => numbered(tag, part.statement, index + 1)));
  });
  return `${docs.join("\n")}\nexport ${lowered(code)}`;
}
