import { change, insert, type Projection } from '#kernel/projections';
import {
  type Content,
  ContentAccessed,
  ContentChanged,
  ContentRegistered,
  ContentRemoved,
} from './content.js';

export interface ContentDocument extends Content {
  readonly status: 'active' | 'removed';
  readonly accessCount: number;
  readonly lastAccessedAt?: string;
  readonly sequence: number;
}

export const contents: Projection<ContentDocument> = {
  name: 'contents',
  version: 1,
  indexes: { bySeller: ['seller', 'status', 'sequence'] },
  amounts: ['price'],

  project(event) {
    if (ContentRegistered.is(event)) {
      return [
        insert<ContentDocument>(event.data.id, {
          ...event.data,
          status: 'active',
          accessCount: 0,
          sequence: event.position,
        }),
      ];
    }
    if (ContentChanged.is(event)) {
      const { erases, ...content } = event.data;
      // A change replaces the whole registration, so the fields that it leaves out must go.
      const fold = (document?: ContentDocument): ContentDocument => {
        if (!document) throw new Error(`Document ${content.id} is missing`);
        const { status, accessCount, lastAccessedAt, sequence } = document;
        return { ...content, status, accessCount, lastAccessedAt, sequence };
      };
      return [{ id: content.id, fold }];
    }
    if (ContentRemoved.is(event))
      return [change<ContentDocument>(event.data.id, () => ({ status: 'removed' }))];
    if (!ContentAccessed.is(event)) return [];
    return [
      change<ContentDocument>(event.data.content, ({ accessCount, lastAccessedAt = '' }) => ({
        accessCount: accessCount + 1,
        lastAccessedAt: event.time > lastAccessedAt ? event.time : lastAccessedAt,
      })),
    ];
  },
};

export interface ReferralDocument {
  readonly content: string;
  readonly seller: string;
  readonly referrer: string;
  readonly count: number;
}

export const referrals: Projection<ReferralDocument> = {
  name: 'referrals',
  version: 1,
  indexes: { byReferrer: ['referrer', 'content'], byContent: ['seller', 'content', 'referrer'] },

  project(event) {
    if (!ContentAccessed.is(event) || event.data.referrer === undefined) return [];
    const { content, seller, referrer } = event.data;
    return [
      change<ReferralDocument>(`${content}/${referrer}`, ({ count }) => ({ count: count + 1 }), {
        content,
        seller,
        referrer,
        count: 0,
      }),
    ];
  },
};
