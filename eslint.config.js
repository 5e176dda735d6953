import { dirname, resolve } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The files of src, from the top down. Each may import only from those after it, so there can be no cycle. */
const ORDER = Object.entries({
  '': 'index emitters',
  'collect/': 'collect calls subscriptions options',
  'collector/':
    'collector recorder lifecycle registry waits event-collector wait-options forgotten conditions messages other-calls listings origins runners history',
  'sources/': 'observable stream readline node-stream feed emitter spy mock events-of source',
  'combiner/': 'chain event-combiner combinators',
  'pattern/': 'call-pattern explain matchers compare places pairing search matcher call',
  './': 'errors clock',
  'values/': 'printing hidden-state class-source foreign-matchers kinds',
  'types/': 'waits chain handlers emitters sources optional factories patterns signatures basics',
}).flatMap(([folder, names]) => names.split(' ').map((name) => resolve(import.meta.dirname, 'src', folder + name)));

const oneWayImports = {
  create({ filename, report }) {
    const rankOf = (path) => ORDER.indexOf(resolve(dirname(filename), path.replace(/\.[jt]s$/, '')));
    return {
      Program(node) {
        if (rankOf(filename) < 0) report({ node, message: 'Give this file its place in ORDER, in eslint.config.js.' });
      },
      ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType) > Literal.source'(
        node,
      ) {
        if (!node.value.startsWith('.') || rankOf(node.value) > rankOf(filename)) return;
        report({ node, message: 'A file may import only from those after it in ORDER, in eslint.config.js.' });
      },
    };
  },
};

export default defineConfig(
  globalIgnores(['dist', 'reports', 'spec/generated']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { ignores: ['src/**'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'one-way-imports': oneWayImports } } },
    rules: {
      'local/one-way-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      curly: ['error', 'multi-line'],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ThrowStatement > NewExpression',
          message: 'Its stack would begin in the library: use badInput, atCaller or forLater.',
        },
      ],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    // These types read Node's and the DOM's, which src is compiled without. Here they look redundant or empty.
    files: ['src/types/{emitters,optional,sources}.ts'],
    rules: {
      '@typescript-eslint/no-duplicate-type-constituents': 'off',
      '@typescript-eslint/no-generated-empty-object-type': 'off',
      '@typescript-eslint/no-redundant-type-constituents': 'off',
    },
  },
);
