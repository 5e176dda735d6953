/** What an action gives, or what it throws. */
export function outcomeOf(action: () => unknown): { threw: boolean; value: unknown } {
  try {
    return { threw: false, value: action() };
  } catch (exception) {
    return { threw: true, value: exception };
  }
}
