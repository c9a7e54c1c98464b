const NODE_TYPE =
  /(Expression|Statement|Declaration|Declarator|Pattern|Literal|Identifier|Definition|Element)$|^(Property|Program|Super|SwitchCase|TS[A-Z])/;
const ASK = "Ask the graph: only analysis/graph and hazards/bracketing know how JavaScript is spelt.";

const property = (name) =>
  `:matches(MemberExpression > .property, ObjectPattern > Property > .key)[name=/^(${name})$/]`;

/** Hazards and facts are about values, so that a respelling cannot change them. A node is only a place to them. */
export const valuesOnly = {
  files: ["eslint-plugin/src/analysis/{hazards,facts}/**/*.ts"],
  ignores: ["eslint-plugin/src/analysis/hazards/bracketing/**"],
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: `:matches(BinaryExpression, SwitchCase, CallExpression) > Literal[value=${NODE_TYPE}]`,
        message: ASK,
      },
      { selector: property("parent|sourceCode"), message: ASK },
      { selector: "ImportDeclaration[importKind='value'] > Literal[value=/\\u002Fsyntax\\u002F/]", message: ASK },
    ],
  },
};
