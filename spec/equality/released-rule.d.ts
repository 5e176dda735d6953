export function releasedRule(literal: unknown, argument: unknown): boolean;
