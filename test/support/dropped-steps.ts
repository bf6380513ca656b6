// A simulator step returns its waits as a generator (`Process` or `Rest`). If nothing runs that generator, the waits
// are skipped without any error. Neither the compiler nor the linter reports it, so this does.
import ts from 'typescript';

const variantsOf = (type?: ts.Type): ts.Type[] => (type?.isUnion() ? type.types : type ? [type] : []);

/** The outermost expression that may have this one's value. */
function outermost(node: ts.Node): ts.Node {
  const { parent } = node;
  const { QuestionQuestionToken, BarBarToken, AmpersandAmpersandToken } = ts.SyntaxKind;
  const operator = ts.isBinaryExpression(parent) && parent.operatorToken.kind;
  const passesOn =
    ts.isParenthesizedExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    operator === QuestionQuestionToken ||
    operator === BarBarToken ||
    (operator === AmpersandAmpersandToken && parent.getChildAt(2) === node);
  return passesOn ? outermost(parent) : node;
}

function descendantsOf(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void descendantsOf(child, found));
  return found;
}

/** The numbers of the lines on which a step's result is dropped. A variable passes if any one of its uses runs it. */
export function droppedSteps(file: ts.SourceFile, checker: ts.TypeChecker): number[] {
  const nodes = descendantsOf(file);

  const isStep = (type?: ts.Type): boolean =>
    variantsOf(type).some((variant) => {
      const name = variant.getSymbol()?.name;
      if (name !== 'Generator' && name !== 'Array') return false;
      const [item] = checker.getTypeArguments(variant as ts.TypeReference);
      return name === 'Array' ? isStep(item) : Boolean(item && item.flags & ts.TypeFlags.NumberLike);
    });
  const returnsStep = (type?: ts.Type): boolean =>
    variantsOf(type).some((variant) => variant.getCallSignatures().some((call) => isStep(call.getReturnType())));

  function isVariableRun(name: ts.Node): boolean {
    const symbol = checker.getSymbolAtLocation(name);
    return nodes.some(
      (use) =>
        use !== name &&
        ts.isIdentifier(use) &&
        use.text === symbol?.name &&
        checker.getSymbolAtLocation(use) === symbol &&
        isRun(use),
    );
  }

  /** Whether the value is run with `yield*`, or handed to code that is typed to receive a step. */
  function isRun(node: ts.Node): boolean {
    const value = outermost(node);
    const { parent } = value;
    if (ts.isYieldExpression(parent)) return parent.asteriskToken !== undefined;
    if (ts.isReturnStatement(parent)) return !ts.findAncestor(parent, ts.isFunctionLike)?.asteriskToken;
    if (ts.isArrowFunction(parent)) return true;
    if (ts.isVariableDeclaration(parent)) return isVariableRun(parent.name);
    if (ts.isBinaryExpression(parent)) {
      if (parent.right !== value || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return false;
      return !ts.isIdentifier(parent.left) || isVariableRun(parent.left);
    }
    return ts.isExpression(value) && isStep(checker.getContextualType(value));
  }

  function isDropped(node: ts.Node): boolean {
    if (!ts.isExpression(node)) return false;
    if (ts.isCallExpression(node) && isStep(checker.getTypeAtLocation(node))) return !isRun(node);
    // TypeScript accepts any function as a callback that returns void, and the callback's caller drops the result.
    const expected = checker.getContextualType(node);
    const isCallback = variantsOf(expected).some((type) => type.getCallSignatures().length > 0);
    return isCallback && !returnsStep(expected) && returnsStep(checker.getTypeAtLocation(node));
  }

  return [
    ...new Set(nodes.filter(isDropped).map((node) => file.getLineAndCharacterOfPosition(node.getStart()).line + 1)),
  ];
}
