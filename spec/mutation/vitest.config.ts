import config from '../../vitest.config.js';

// The model's spec stays a file of its own, because it replaces a module.
const include = ['spec/mutation/all.ts', 'spec/waiting/model.spec.ts'];

export default { ...config, test: { ...config.test, include, env: { IS_MUTATION_RUN: 'yes' } } };
