// Node 20 cannot parse `using`.
export default { oxc: { target: 'es2022' }, test: { include: ['*.spec.ts'], testTimeout: 60_000 } };
