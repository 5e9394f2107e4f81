import type { Feature } from '#api/feature';
import { AuditRunner } from './audits/audit-runner.js';
import { AuditsController } from './audits/audits.controller.js';
import { eventIndex } from './events/events.projection.js';
import { ListLoggedEventsHandler } from './events/list-logged-events.js';
import { GetBookHistoryHandler } from './history/get-book-history.js';
import { bookEntries, bookTotals } from './history/history.projection.js';
import { GetSealHandler } from './proofs/get-seal.js';
import { ListSealKeysHandler } from './proofs/list-seal-keys.js';
import { ProveChargeHandler } from './proofs/prove-charge.js';
import { ProveStatementsHandler } from './proofs/prove-statements.js';
import { Prover } from './proofs/prover.js';
import { SettlementFinder } from './settlement-finder.js';
import { GetStoryHandler } from './story/get-story.js';
import { mentions } from './story/story.projection.js';

export { AuditedStore } from './audits/audited-store.js';

export const auditFeature: Feature = {
  projections: [eventIndex, bookEntries, bookTotals, mentions],
  tasks: [AuditRunner],
  providers: [Prover, SettlementFinder],
  endpoints: {
    Audit: [
      AuditsController,
      ListLoggedEventsHandler,
      GetBookHistoryHandler,
      ListSealKeysHandler,
      GetSealHandler,
      ProveStatementsHandler,
      ProveChargeHandler,
      GetStoryHandler,
    ],
  },
};
