import { on, type Publication } from '#kernel/projections';
import { DocumentSigned } from './document.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(DocumentSigned).publish('document.signed', {
    owner: ['id', 'document', 'currency', 'royalty', 'commission', 'expiresAt', 'redirectUrl'],
  }),
];
