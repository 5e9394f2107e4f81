import type { Completion } from './settlement.js';
import { SettlementSummaryReply } from './settlement.shapes.js';

export function summary({ settlement, closedAt }: Completion): SettlementSummaryReply {
  return { id: String(settlement), closedAt };
}
