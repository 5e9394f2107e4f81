import { randomUUID } from 'node:crypto';
import { type Denial, type Grant, HOLD_SECONDS, type Permission, type Settler } from '#sdk/paywall';
import type { FarthingClient } from './client.js';
import { logLine } from './log-line.js';
import type { Spool } from './spool.js';
import { FarthingError } from './transport.js';

export type Delivery = Parameters<FarthingClient['startDelivery']>[0];

/** A refusal is Farthing's own answer, and never a reason to serve. */
const isOutage = (error: unknown): boolean =>
  error instanceof FarthingError && (error.code === 'no_reply' || (error.status ?? 0) >= 500);

/** Asks Farthing for permission to serve. With a spool, it does without where Farthing is out of reach. */
export async function startDelivery(
  client: FarthingClient,
  delivery: Delivery,
  spool?: Spool,
): Promise<Permission | Denial> {
  const early = spool?.inOutage ? await unchecked(delivery, spool) : undefined;
  if (early) return early;
  try {
    const grant = await client.startDelivery(delivery);
    if (!grant.granted) return grant;
    return { granted: true, grant, settler: settlerOf(client, grant, delivery, spool) };
  } catch (error) {
    if (!spool || !isOutage(error)) throw error;
    spool.noteOutage();
    const pass = await unchecked(delivery, spool);
    if (!pass) throw error;
    return pass;
  }
}

function settlerOf(
  client: FarthingClient,
  { id, wholesale, retail }: Grant,
  delivery: Delivery,
  spool?: Spool,
): Settler | undefined {
  if (id === undefined) return undefined;
  const startedAt = Date.now();
  return {
    extend: () => client.extendHold(id, { seconds: HOLD_SECONDS }),
    // The line's id is this call's key, so it is a duplicate if only the reply was lost.
    finish: (outcome) =>
      client.finishDelivery(id, outcome, { idempotencyKey: id }).catch(async (error: unknown) => {
        const reportable = outcome.result === 'complete' && delivery.token !== undefined;
        if (!spool || !reportable || !isOutage(error)) throw error;
        spool.noteOutage();
        const agreed = { ...delivery, confirmed: { retail } };
        const free = { price: '0', valueClass: undefined, identifier: undefined };
        const granted: Delivery = /[1-9]/.test(wholesale) ? agreed : { ...agreed, ...free };
        await spool.add(lineFor(id, startedAt, granted));
      }),
  };
}

/** Only where a line can say all that decides the price, and the visitor has asked to pay. */
async function unchecked(delivery: Delivery, spool: Spool): Promise<Permission | undefined> {
  const { token, consent, homes, serviceClasses, freeForOwnCustomers } = delivery;
  const dependsOnCustomer = homes ?? serviceClasses ?? freeForOwnCustomers;
  if (token === undefined || consent === 'none' || dependsOnCustomer) return undefined;
  if (!(await spool.hasRoom())) return undefined;
  const line = lineFor(randomUUID(), Date.now(), delivery);
  return {
    granted: true,
    settler: { finish: async ({ result }) => result === 'complete' && spool.add(line) },
  };
}

function lineFor(id: string, time: number, delivery: Delivery): string {
  const { address, token, resource, price, valueClass, currency, identifier } = delivery;
  const { maxCount, maxSeconds, confirmed } = delivery;
  return logLine(address, time, {
    ...{ id, resource, price, valueClass, currency, identifier, maxCount, maxSeconds },
    confirmed: confirmed?.retail,
    token,
  });
}
