import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Imports point one way: a library may import only those on the rows above its own.
const LAYERS = [
  ['money', 'keys', 'outbound', 'paywall', 'seals', 'storage', 'text'],
  ['auditor', 'client', 'event-store', 'read-store', 'vault'],
  ['ledger'],
  ['projections'],
  ['http'],
  ['members'],
  ['accounts', 'charges'],
  ['sessions', 'settlement', 'shop', 'vouchers'],
  ['billing', 'cards', 'gateway', 'licensing', 'payouts'],
  ['refunds', 'reports'],
  ['peers'],
  ['audience', 'audit', 'lookups', 'webhooks'],
  ['testing'],
  ['server'],
];
const TESTS = ['**/*.spec.ts', '**/*.contract.ts', 'apps/*/test/**', '**/jest.setup.js'];

const importRules = LAYERS.flatMap((layer, depth) =>
  layer.map((library) => ({
    files: [`{apps,libs}/${library}/src/**/*.ts`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^#(${[...LAYERS.slice(depth).flat(), 'testing'].join('|')})$`,
              message: 'Imports go from apps to features to the kernel to the stores.',
            },
            { regex: '^\\.\\./\\.\\./', message: 'Import another library by its #name.' },
          ],
        },
      ],
    },
  })),
);

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_$' },
      ],
      // Requests and replies are classes only so that they can carry decorators. Their values are plain.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-misused-spread': 'off',
      // An `async` method turns a throw into a rejection, as its port promises, even with no `await`.
      '@typescript-eslint/require-await': 'off',
    },
  },
  { files: TESTS, extends: [ts.configs.recommended], languageOptions: { globals: globals.jest } },
  importRules,
  {
    files: ['libs/auditor/src/**/*.ts'],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(#(?!seals$|storage$)|\\.\\./\\.\\./)',
              message: 'The audit does its own arithmetic.',
            },
          ],
        },
      ],
    },
  },
);
