import type { Feature } from '#api/feature';
import { DocumentSigned } from './document.js';
import { Identifiers } from './identifiers.js';
import { publicEvents } from './public-events.js';
import { SignDocumentHandler } from './sign-document.js';

export * from './document.js';
export * from './identifier-field.js';
export * from './identifiers.js';

/** Documents that any seller may serve, for a royalty to their owner. A charge applies their terms. */
export const royaltiesFeature: Feature = {
  events: [DocumentSigned],
  publicEvents,
  providers: [Identifiers],
  endpoints: {
    'Cached content': [SignDocumentHandler],
  },
};
