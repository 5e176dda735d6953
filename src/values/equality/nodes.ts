import { isDomNode, type AnyFunction, type Members } from '../kinds.js';

/** What a user has typed or ticked is no attribute, so `isEqualNode` does not see it. */
export const INPUT_KEYS = ['value', 'checked'];

export function areEqualNodes(expected: Members, actual: Members): boolean {
  return isDomNode(actual) && Boolean((expected.isEqualNode as AnyFunction)(actual)) && haveSameInput(expected, actual);
}

function haveSameInput(expected: Members, actual: Members): boolean {
  const [ours, theirs] = [childrenOf(expected), childrenOf(actual)];
  return (
    INPUT_KEYS.every((key) => Object.is(expected[key], actual[key])) &&
    ours.every((child, index) => haveSameInput(child, theirs[index] ?? {}))
  );
}

function childrenOf(node: Members): Members[] {
  return Array.from((node.children ?? []) as ArrayLike<Members>);
}
