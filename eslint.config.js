import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A library imports only those before it.
const LIBRARIES = [
  'sdk',
  'stores',
  'verifier',
  'kernel',
  'api',
  'payments',
  'clearing',
  'commerce',
  'reporting',
];
const TESTS = ['**/*.spec.ts', 'test/**'];

const forbidding = (files, ...patterns) => ({
  files: [files],
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const importRules = LIBRARIES.map((library, place) => {
  const later = [...LIBRARIES.slice(place + 1), 'server', 'testing'];
  return forbidding(
    `libs/${library}/src/**/*.ts`,
    { regex: `^#(${later.join('|')})\\b`, message: `The order is ${LIBRARIES.join(', ')}.` },
    {
      regex: '^\\.\\./(\\.\\./|(.*/)?index\\.js)',
      message: 'Import another feature by its #name.',
    },
    ...(library === 'sdk'
      ? [{ regex: '^(?!node:|#|\\.)', message: 'The SDK imports only Node.' }]
      : []),
    ...(library === 'verifier'
      ? [
          {
            regex: '^#(?!sdk/seals$|stores/drivers$)',
            message: 'The audit does its own arithmetic.',
          },
        ]
      : []),
  );
});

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
        { ignoreRestSiblings: true, argsIgnorePattern: '^_$', varsIgnorePattern: '^_$' },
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
);
