import { type Denial, HOLD_SECONDS, type Pass, type Settler } from '#paywall';
import type { FarthingClient } from './client.js';

export type Delivery = Parameters<FarthingClient['startDelivery']>[0];

export async function startDelivery(
  client: FarthingClient,
  delivery: Delivery,
): Promise<Pass | Denial> {
  const grant = await client.startDelivery(delivery);
  if (!grant.granted) return grant;
  const { id } = grant;
  if (id === undefined) return { granted: true, grant };
  const settler: Settler = {
    finish: (outcome) => client.finishDelivery(id, outcome),
    extend: () => client.extendHold(id, { seconds: HOLD_SECONDS }),
  };
  return { granted: true, grant, settler };
}
