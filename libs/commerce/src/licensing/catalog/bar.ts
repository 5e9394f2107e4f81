import { hash } from 'node:crypto';
import { type Decision, eventType, type NewEvent, problem, type StreamView } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { catalogSlice } from './catalog.js';

/**
 * A resource charged above its own maximum, and is no longer metered for the grantee that used it.
 * Only the home's word says so. A bar therefore stops that home's runs, and no other's.
 */
export interface Bar {
  readonly id: string;
  readonly resource: string;
  readonly owner: string;
  readonly grantee: string;
  readonly home: string;
  readonly run: string;
  readonly presented: Decimal;
}

export const ResourceBarred = eventType<Bar>('ResourceBarred');
export const BarCleared = eventType<{ id: string }>('BarCleared');

const barNotFound = problem('bar_not_found', 404, 'There is no such bar.');

export const barId = (resource: string, grantee: string, home: string): string =>
  `bar_${hash('sha256', JSON.stringify([resource, grantee, home])).slice(0, 32)}`;

const barKey = (id: string): string => `bar:${id}`;
const offenceKey = ({ id, run }: Bar): string => `offence:${id}:${run}`;

export const barsSlice = catalogSlice('bars', (event) => {
  if (ResourceBarred.is(event)) return [barKey(event.data.id), offenceKey(event.data)];
  return BarCleared.is(event) ? [barKey(event.data.id)] : [];
});

export const isBarred = (catalog: StreamView, id: string): boolean =>
  ResourceBarred.is(catalog.recall(barKey(id)));

/** Each offence bars once, so going through a run again does not undo the operator's clearing. */
export const imposeBars = (catalog: StreamView, bars: readonly Bar[]): NewEvent[] =>
  bars.filter((bar) => !catalog.recall(offenceKey(bar))).map((bar) => ResourceBarred(bar));

export function clearBar(catalog: StreamView, id: string): Decision<{ id: string }> {
  if (isBarred(catalog, id)) return BarCleared({ id });
  return catalog.recall(barKey(id)) ? { alreadyDone: barKey(id) } : barNotFound;
}
