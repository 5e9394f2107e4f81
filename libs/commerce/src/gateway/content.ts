import { eventType, fail, problem, type Slice } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';

export const ACCESS = ['paid', 'public', 'redirect'] as const;

/** Who may have a thing, and at what price. */
export interface Offer {
  readonly currency: string;
  readonly price?: Decimal;
  readonly valueClass?: string;
  readonly homes?: readonly string[];
  readonly serviceClasses?: readonly string[];
  readonly freeForOwnCustomers?: boolean;
  readonly maxCount?: number;
  readonly maxSeconds?: number;
}

export interface Content extends Partial<Offer> {
  readonly id: string;
  readonly seller: string;
  readonly url: string;
  readonly method: 'GET' | 'POST';
  readonly access: (typeof ACCESS)[number];
  readonly prefix: boolean;
  readonly description?: string;
  readonly payee?: string;
  /** Names the vault's entry with its secret headers, and lists their names. */
  readonly secrets?: { readonly entry: string; readonly names: readonly string[] };
}

export const ContentRegistered = eventType<Content>('ContentRegistered');
export const ContentChanged = eventType<Content & { erases?: readonly string[] }>('ContentChanged');
export const ContentRemoved = eventType<{ id: string; erases?: readonly string[] }>(
  'ContentRemoved',
);

export interface Access {
  readonly content: string;
  readonly seller: string;
  readonly kind: 'paid' | 'redelivery' | 'public' | 'redirect';
  readonly referrer?: string;
}

/** It is in the customer's stream where there is one, and otherwise in a stream of the content's. */
export const ContentAccessed = eventType<Access>('ContentAccessed');

export const contentNotFound = problem('content_not_found', 404, 'There is no such content.');

export function contentStream(id: string): string {
  return /^cnt_[0-9a-f]{32}$/.test(id) ? `content-${id}` : fail(contentNotFound);
}

export const contentSlice: Slice<Content | null> = {
  category: 'content',
  name: 'content',
  version: 1,
  initial: null,
  evolve(content, event) {
    if (ContentRegistered.is(event)) return event.data;
    if (ContentChanged.is(event)) {
      const { erases, ...changed } = event.data;
      return changed;
    }
    return ContentRemoved.is(event) ? null : content;
  },
};
