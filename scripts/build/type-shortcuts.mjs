// The checker looks into some parts of an expression only for their errors. Where types are inferred, that leads from
// function to function through much of the program. A checker whose host has `wantsOnlyTypes` leaves those parts out.

/** Each puts its `code` after the one place that reads `after`. */
const SHORTCUTS = [
  {
    // The only signature is taken whether the arguments fit or not. A callback still gets its parameters' types here.
    after: "const candidate = candidates2[0];\n",
    code: "if (!some(typeArguments) && !some(args, isContextSensitive)) return candidate;",
  },
  {
    after: "function resolveUntypedCall(node) {\n",
    code: "return anySignature;",
  },
  {
    after: "function checkConditionalExpression(node, checkMode) {\n",
    code: `const branches = [node.whenTrue, node.whenFalse].map((branch) => checkExpression(branch, checkMode));
      return getUnionType(branches, UnionReduction.Subtype);`,
  },
  {
    after: "function checkTypeOfExpression(node) {\n",
    code: "return typeofType;",
  },
  {
    after: "      checkNullishCoalesceOperands(node);\n",
    code: `const precedence = getBinaryOperatorPrecedence(node.operatorToken.kind);
      if (precedence === OperatorPrecedence.Equality || precedence === OperatorPrecedence.Relational) {
        state.skip = true;
        setLastResult(state, booleanType);
        return state;
      }`,
  },
  {
    after: "function checkAssertionWorker(node, checkMode) {\n",
    code: `const { type } = getAssertionTypeAndExpression(node);
      if (!isConstTypeReference(type)) return getTypeFromTypeNode(type);`,
  },
  ...[
    "checkSourceElement(node)",
    "checkSignatureDeclaration(node)",
    "checkClassLikeDeclaration(node)",
    "reportNonexistentProperty(propNode, containingType, isUncheckedJS)",
  ].map((head) => ({ after: `function ${head} {\n`, code: "return;" })),
  {
    // For an arrow function, this finds the start of every line in the file.
    after: "function checkGrammarFunctionLikeDeclaration(node) {\n",
    code: "return false;",
  },
];

/** `source` is that of the compiler. */
export function withTypeShortcuts(source) {
  return SHORTCUTS.reduce(
    (text, { after, code }) => insertAfter(text, after, `if (host.wantsOnlyTypes) { ${code} }`),
    source,
  );
}

export function insertAfter(source, after, code) {
  const parts = source.split(after);
  if (parts.length !== 2) throw new Error(`The compiler has ${parts.length - 1} places, not one, that read: ${after}`);
  return parts.join(`${after}${code}\n`);
}
