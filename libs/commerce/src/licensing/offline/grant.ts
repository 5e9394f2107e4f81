import {
  type Decision,
  eventType,
  type Instant,
  invalidField,
  isProblem,
  type LedgerEvent,
  type NewEvent,
  type Problem,
  problem,
  type StreamView,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { catalogSlice } from '../catalog/catalog.js';
import {
  defineResource,
  type Resource,
  resourceOf,
  resourcesSlice,
  unknownResource,
} from '../catalog/resource.js';
import { MAX_GRANTEE_CHARGES, resourceFrom } from '../catalog/resources.shapes.js';
import { issueLicense } from '../licenses/issuing.js';
import { licensesSlice } from '../licenses/license.js';
import { termOf } from '../licenses/licenses.shapes.js';
import { normalRange } from '../range.js';
import type { Grant, GrantTerms, Refill } from './grant.shapes.js';
import { invalidDocument } from './signed-documents.js';

export interface Installation {
  readonly nonce: string;
  readonly vendor: string;
  readonly resources: readonly string[];
  readonly licenses: readonly string[];
  /** They go to the accounts' own streams afterwards. */
  readonly refills: readonly Refill[];
}

export const VendorTrusted = eventType<{ vendor: string; key: string }>('VendorTrusted');
export const VendorDistrusted = eventType<{ key: string }>('VendorDistrusted');
export const GrantInstalled = eventType<Installation>('GrantInstalled');

/** A small charge defines its whole resource anew. This leaves room in one decision for 300 events' envelopes. */
const MAX_INSTALLED_BYTES = 320 * 1024;

const tooLarge = invalidDocument(
  'grant',
  'changes too many large resources at once: ask for it in parts',
);
const tooManyCharges = (id: string): Problem =>
  invalidField('granteeCharges', `of ${id} would be more than ${MAX_GRANTEE_CHARGES}`);

const trustKey = (key: string): string => `vendor-key:${key}`;
const grantKey = (nonce: string): string => `grant:${nonce}`;

export const grantsSlice = catalogSlice('grants', (event) => {
  if (VendorTrusted.is(event) || VendorDistrusted.is(event)) return [trustKey(event.data.key)];
  return GrantInstalled.is(event) ? [grantKey(event.data.nonce)] : [];
});

export const untrusted = (key: string): Problem =>
  problem('vendor_not_trusted', 403, `This site trusts no vendor with the key ${key}.`);
const usedAt = (time: string): Problem =>
  problem(
    'grant_used',
    409,
    `A grant for this request code was installed at ${time}. Nothing was changed.`,
  );

/** Says which item of a grant has a problem. */
export const inItem = (where: string, found: Problem): Problem => ({
  ...found,
  detail: `${where}: ${found.detail}`,
});

export function vendorWith(catalog: StreamView, key: string): string | undefined {
  const trust = catalog.recall(trustKey(key));
  return VendorTrusted.is(trust) ? trust.data.vendor : undefined;
}

export function installationOf(
  catalog: StreamView,
  nonce: string,
): LedgerEvent<Installation> | undefined {
  const event = catalog.recall(grantKey(nonce));
  return GrantInstalled.is(event) ? event : undefined;
}

/** Names for what a grant makes. They come from the grant, so they are the same on every try. */
export interface Names {
  secret(index: number): string;
  license(index: number): string;
  /** The home of a license's grantee, where that is an account or a group. */
  holder(index: number): string | undefined;
}

export function installGrant(
  catalog: StreamView,
  { nonce, terms }: Grant,
  signer: string,
  names: Names,
  now: Instant,
): Decision<Installation> {
  const vendor = vendorWith(catalog, signer);
  if (vendor === undefined) return untrusted(signer);
  const earlier = installationOf(catalog, nonce);
  if (earlier) return usedAt(earlier.time);

  const { resources = [], charges = [], licenses = [], refills = [] } = terms;
  const draft = new Pending(catalog);
  const own = (id: string): Resource | undefined => {
    const resource = resourceOf(draft, id);
    return resource?.granted && resource.owner === vendor ? resource : undefined;
  };
  resources.forEach((request, index) => {
    const secret = request.secret === undefined ? undefined : names.secret(index);
    draft.add(
      `resources[${index}]`,
      defineResource(draft, { ...resourceFrom(vendor, request), secret, granted: true }),
    );
  });
  for (const id of new Set(charges.map(({ resource }) => resource))) {
    const resource = own(id);
    const priced = resource ? withCharges(resource, charges) : unknownResource('resource', id);
    draft.add('charges', isProblem(priced) ? priced : defineResource(draft, priced));
  }
  licenses.forEach(({ grantor, grantee, seats, fee: amount, ...term }, index) => {
    const fee =
      amount === undefined
        ? undefined
        : ({ amount: normalizeDecimal(amount), paid: 'outside' } as const);
    const license = {
      id: names.license(index),
      issuer: vendor,
      granted: true,
      holder: names.holder(index),
      grantor,
      grantee,
      seats,
      fee,
      ...termOf(term),
    };
    draft.add(
      `licenses[${index}]`,
      own(grantor) ? issueLicense(draft, license, now) : unknownResource('grantor', grantor),
    );
  });

  const installation = {
    nonce,
    vendor,
    resources: [
      ...new Set([...resources.map(({ id }) => id), ...charges.map(({ resource }) => resource)]),
    ],
    licenses: licenses.map((_, index) => names.license(index)),
    refills: refills.map(({ account, amount }) => ({ account, amount: normalizeDecimal(amount) })),
  };
  if (draft.problem) return draft.problem;
  return Buffer.byteLength(JSON.stringify(draft.events)) > MAX_INSTALLED_BYTES
    ? tooLarge
    : [...draft.events, GrantInstalled(installation)];
}

function withCharges(
  resource: Resource,
  charges: NonNullable<GrantTerms['charges']>,
): Resource | Problem {
  let { charge, granteeCharges } = resource;
  for (const { resource: id, grantee, ...given } of charges) {
    if (id !== resource.id) continue;
    const range = normalRange(given, 'charges');
    if (grantee === undefined) charge = range;
    else
      granteeCharges = [
        ...granteeCharges.filter((each) => each.grantee !== grantee),
        { ...range, grantee },
      ];
  }
  if (granteeCharges.length > MAX_GRANTEE_CHARGES) return tooManyCharges(resource.id);
  return { ...resource, charge, granteeCharges, licenseOnly: resource.licenseOnly && !charge };
}

/** The catalog as it would be after a grant's earlier items, so that its later ones can name them. */
class Pending implements StreamView {
  readonly events: NewEvent[] = [];
  problem: Problem | undefined;
  readonly revision: number;
  readonly state: StreamView['state'];
  readonly at: StreamView['at'];
  private readonly added = new Map<string, LedgerEvent>();

  constructor(private readonly catalog: StreamView) {
    this.revision = catalog.revision;
    this.state = catalog.state.bind(catalog);
    this.at = catalog.at.bind(catalog);
  }

  recall(key: string): LedgerEvent | undefined {
    return this.added.get(key) ?? this.catalog.recall(key);
  }

  add(where: string, decision: NewEvent | Problem): void {
    if (isProblem(decision)) {
      this.problem ??= inItem(where, decision);
      return;
    }
    this.events.push(decision);
    // The catalog's decisions read only an event's type and data.
    const event = decision as LedgerEvent;
    for (const slice of [resourcesSlice, licensesSlice])
      for (const key of slice.keys?.(event) ?? []) this.added.set(key, event);
  }
}
