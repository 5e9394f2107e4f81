/** What needs more than Node, or takes long. Only `npm run test:all` runs these. */
const SLOW = ['browser', 'crashes', 'fuzz', 'mongodb', 'operations', 'stress'].map(
  (folder) => `<rootDir>/test/${folder}`,
);

const inShares = Boolean(process.env.FARTHING_TEST_IN_SHARES);

const common = {
  testMatch: ['**/*.spec.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^#server$': '<rootDir>/apps/server/src/index.ts',
    '^#testing$': '<rootDir>/test/harness/index.ts',
    '^#verifier$': '<rootDir>/libs/verifier/src/index.ts',
    // Mirrors "imports" in package.json, for our own names only: dependencies use `#` too.
    '^#(sdk|stores|kernel|api|payments|clearing|commerce|reporting)/(.*)$':
      '<rootDir>/libs/$1/src/$2/index.ts',
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
  // Fastify's plug-ins `require` these ES modules. Node allows that, but before Node 24 jest does not.
  transformIgnorePatterns: [
    'node_modules.(?!(.*node_modules.)?(path-to-regexp|cookie|content-disposition).dist)',
  ],
  transform: {
    'node_modules.*\\.js$': '@swc/jest',
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true },
        },
      },
    ],
  },
};

export default {
  // The slow tests wait on child processes and timers, so no core need be kept free.
  maxWorkers: '100%',
  // It only ends a test that hangs, so it leaves room for a slow and busy machine.
  testTimeout: 120_000,
  // Node never frees a test file's modules, so a worker would grow by gigabytes.
  workerIdleMemoryLimit: '1GB',
  projects: [
    {
      ...common,
      displayName: 'quick',
      roots: ['<rootDir>/apps', '<rootDir>/libs', '<rootDir>/test'],
      testMatch: ['**/*.spec.ts', ...(inShares ? ['**/*.share.ts'] : [])],
      testPathIgnorePatterns: [...SLOW, ...(inShares ? ['test/api/[^/]+\\.spec\\.ts$'] : [])],
      setupFilesAfterEnv: ['<rootDir>/test/harness/jest.setup.js'],
    },
    {
      ...common,
      displayName: 'slow',
      roots: SLOW,
      setupFilesAfterEnv: ['jest.slow-setup.js', 'jest.setup.js'].map(
        (file) => `<rootDir>/test/harness/${file}`,
      ),
    },
  ],
};
