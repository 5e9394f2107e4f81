import { createRequire } from 'node:module';

export const { version: VERSION } = createRequire(import.meta.url)('farthing/package.json') as {
  version: string;
};

/** The version as a number that grows with each release. */
export const RELEASE_RANK = VERSION.split('.').reduce(
  (rank, part) => rank * 1000 + parseInt(part),
  0,
);
