import {
  type Decision,
  eventType,
  type Problem,
  problem,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import { parseDecimal, type Posting } from '#kernel/money';
import { resourceOf } from '../catalog/resource.js';
import { meteredBook, resourceBook } from '../clearing/books.js';
import { signedPosting } from '../clearing/clearing.js';
import type { Summary } from '../clearing/reading.js';
import { digestOf, type Receipt } from './site.js';

/** The agency's side of the accounting. The agency is the ledger that settles for offline sites. */

export interface OfflineSite {
  readonly key: string;
  readonly name: string;
  readonly home: string;
}

export const SiteEnrolled = eventType<OfflineSite>('SiteEnrolled');
export const SummaryMerged = eventType<Receipt & { home: string; postings: readonly Posting[] }>(
  'SummaryMerged',
);

export const siteStream = (key: string): string => `site-${key}`;

const mergeKey = (summary: number): string => `merged:${summary}`;

export const siteSlice: Slice<OfflineSite | null> = {
  category: 'site',
  name: 'site',
  version: 1,
  initial: null,
  evolve: (site, event) => (SiteEnrolled.is(event) ? event.data : site),
  keys: (event) => (SummaryMerged.is(event) ? [mergeKey(event.data.number)] : []),
};

const siteNotFound = problem(
  'site_not_found',
  404,
  'The site that signed the summary is not enrolled here.',
);
const numberReused = problem(
  'summary_conflict',
  409,
  'Another summary of this site with this number was merged. The site may have been restored from an older backup.',
);

/** A balance is paid to the owner of the resource here, so the two ledgers must mean the same one. */
export function mismatchIn(catalog: StreamView, { lines }: Summary): Problem | undefined {
  const [unknown] = lines.filter(({ resource, owner, currency }) => {
    const here = resourceOf(catalog, resource);
    return here?.owner !== owner || here.currency !== currency;
  });
  return (
    unknown &&
    problem(
      'unknown_resource',
      422,
      `The summary names ${unknown.resource} of ${unknown.owner} in ${unknown.currency}, which its owner must define here first.`,
      'summary',
    )
  );
}

/** The site's home owes what the resources gained there, as if its own customers had run them here. */
export function mergeSummary(
  stream: StreamView,
  summary: Summary,
  mismatch: Problem | undefined,
): Decision<Receipt> {
  const site = stream.state(siteSlice);
  if (!site) return siteNotFound;
  const { number, lines } = summary;
  const digest = digestOf(summary);
  const earlier = stream.recall(mergeKey(number));
  if (SummaryMerged.is(earlier))
    return earlier.data.digest === digest ? { alreadyDone: mergeKey(number) } : numberReused;
  const postings = lines.map(({ resource, owner, balance, currency }) =>
    signedPosting(
      meteredBook(site.home),
      resourceBook(owner, resource),
      parseDecimal(balance),
      currency,
    ),
  );
  return mismatch ?? SummaryMerged({ site: site.key, number, digest, home: site.home, postings });
}
