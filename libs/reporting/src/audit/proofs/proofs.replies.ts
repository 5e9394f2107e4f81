import { settlementNotFound, settlementNumber } from '#clearing/settlement';
import { fail } from '#kernel/ledger';
import type { Seal } from '#sdk/seals';
import { SettlementFinder } from '../settlement-finder.js';

export async function sealOf(settled: SettlementFinder, id: string): Promise<Seal> {
  return (await settled.completion(settlementNumber(id)))?.data.seal ?? fail(settlementNotFound);
}
