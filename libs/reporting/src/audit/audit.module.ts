import { Module } from '@nestjs/common';
import { SettlementModule } from '#clearing/settlement';
import type { Feature } from '#kernel/projections';
import { ChargesModule } from '#payments/charges';
import { AuditRunner } from './audits/audit-runner.js';
import { AuditsController } from './audits/audits.controller.js';
import { eventIndex } from './events/events.projection.js';
import { ListLoggedEventsHandler } from './events/events.queries.js';
import { ExplorerController } from './explorer.controller.js';
import { bookEntries, bookTotals } from './history/history.projection.js';
import { GetBookHistoryHandler } from './history/history.queries.js';
import { ProofsController } from './proofs/proofs.controller.js';
import {
  GetSealHandler,
  ListSealKeysHandler,
  ProveChargeHandler,
  ProveStatementsHandler,
} from './proofs/proofs.queries.js';
import { Prover } from './proofs/prover.js';
import { Settled } from './settlement-finder.js';
import { mentions } from './story/story.projection.js';
import { GetStoryHandler } from './story/story.queries.js';

export const auditFeature: Feature = {
  events: [],
  slices: [],
  projections: [eventIndex, bookEntries, bookTotals, mentions],
};

@Module({
  imports: [ChargesModule, SettlementModule],
  controllers: [AuditsController, ExplorerController, ProofsController],
  providers: [
    AuditRunner,
    Prover,
    Settled,
    GetBookHistoryHandler,
    GetSealHandler,
    GetStoryHandler,
    ListLoggedEventsHandler,
    ListSealKeysHandler,
    ProveChargeHandler,
    ProveStatementsHandler,
  ],
})
export class AuditModule {}
