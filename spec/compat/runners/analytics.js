export function track() {
  throw new Error('the real module was called');
}
