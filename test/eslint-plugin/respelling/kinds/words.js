// Only what people read changes.
import { wordsOf } from "../../../../eslint-plugin/src/analysis/words.ts";

/** A name that spells a type or an order is a declaration. */
const DECLARES =
  /endian|(\b|\d)[lb]e(\b|\d)|\b(little|big|(un)?signed|[us]?int\d*|(float|fixed)\d*|double|[uisf] ?(8|16|24|32|40|48|56|64)|[us]?(long|dword))\b/;

const RENAMED = new Set(["Variable", "Parameter", "FunctionName", "ClassName", "CatchClause"]);

function mentionsOf({ identifiers, references }) {
  return [...identifiers, ...references.map(({ identifier }) => identifier)];
}

function isSeenOutside(variable) {
  const isExported = ({ type, node, parent }) =>
    type !== "Parameter" && (type === "Variable" ? parent : node).parent.type === "ExportNamedDeclaration";
  const isAmbient = ({ node, parent }) => node.declare || parent?.declare;
  const isAlsoMember = ({ parent }) => [parent, parent.parent].some((above) => above?.type === "TSParameterProperty");
  return (
    variable.defs.some((definition) => isExported(definition) || isAmbient(definition)) ||
    mentionsOf(variable).some((mention) => mention.parent.type === "ExportSpecifier" || isAlsoMember(mention))
  );
}

/**
 * Gives each variable a name that hints at nothing. It keeps a name that the fixture's `call`, a string or a comment
 * mentions. So a fixture that rests on a hint says so with a comment such as `// hint: pixels`.
 */
export function names(draft, { call = "" }) {
  const { ast, scopeManager } = draft.sourceCode;
  const texts = [...ast.comments, ...ast.tokens.filter(({ type }) => type === "String" || type === "Template")];
  const mentioned = [call, ...texts.map(({ value }) => value)].join(" ").match(/[\w$]+/g);
  const variables = scopeManager.scopes.flatMap((scope) => scope.variables).filter(({ defs }) => defs.length > 0);
  const mustStay = (variable) =>
    DECLARES.test(wordsOf(variable.name)) || !RENAMED.has(variable.defs[0].type) || isSeenOutside(variable);
  const kept = new Set([...(mentioned ?? []), "this", ...variables.filter(mustStay).map(({ name }) => name)]);

  const neutral = new Map();
  for (const variable of variables.filter(({ name }) => !kept.has(name))) {
    const { name } = variable;
    if (!neutral.has(name)) neutral.set(name, draft.newName());
    // In TypeScript a name's node takes in its annotation.
    for (const mention of mentionsOf(variable))
      draft.replace(mention, () => neutral.get(name) + draft.inner(mention).slice(name.length));
  }
  for (const node of draft.nodes) {
    if (node.shorthand && neutral.has(node.key.name))
      draft.replace(node, () => `${node.key.name}: ${draft.text(node.value)}`);
  }
}

const REMARK = `/*\n${" * This remark says nothing about the code that follows it, and it does so at some length.\n".repeat(14)} */`;

/** Fourteen lines at the start of each block, and a remark before each right operand. */
export function comments(draft) {
  for (const node of draft.nodes) {
    if (node.type === "BlockStatement") draft.replace(node, () => `{ ${REMARK}${draft.inner(node).slice(1)}`);
    else if (node.parent?.type === "BinaryExpression" && node.parent.right === node)
      draft.replace(node, () => ` /* a remark that says nothing about this operand */ ${draft.inner(node)}`);
  }
}
