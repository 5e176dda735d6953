/** Stands in for the part of a real client that would open a connection. */
export function offline(): never {
  throw new Error('the client tried to connect');
}
