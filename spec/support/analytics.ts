/** A module for the specs to spy on. */
export const track = (name: string) => `tracked ${name}`;
