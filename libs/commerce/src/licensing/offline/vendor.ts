import type { KeyObject } from 'node:crypto';
import { type checks, requireShape, shapeFault } from '#api/http';
import { ProblemError } from '#kernel/ledger';
import { resourceFrom } from '../catalog/resources.shapes.js';
import { termOf } from '../licenses/licenses.shapes.js';
import { normalRange } from '../range.js';
import { Grant, GrantTerms } from './grant.shapes.js';
import type { GrantRequest } from './request-code.js';
import { sealFor, sign } from './signed-documents.js';

const MAX_GRANT_BYTES = 128 * 1024;

/** All that a vendor can know to be wrong, before the grant has travelled to the site. */
export const grantFault: checks.Check = (value) => {
  const fault = shapeFault(GrantTerms, value);
  if (fault) return fault;
  const { resources = [], charges = [], licenses = [], refills = [] } = value as GrantTerms;
  if (resources.length + charges.length + licenses.length + refills.length === 0) {
    return { complaint: 'must have resources, charges, licenses or refills' };
  }
  if (Buffer.byteLength(JSON.stringify(value)) > MAX_GRANT_BYTES)
    return { complaint: `must be at most ${MAX_GRANT_BYTES} bytes of JSON` };
  // The site tries each refill alone against its account's limit.
  const again = refills.findIndex(
    ({ account }, index) => refills.findIndex((each) => each.account === account) < index,
  );
  if (again >= 0)
    return { path: ['refills', String(again), 'account'], complaint: 'is that of an earlier item' };
  try {
    resources.forEach((resource, index) => resourceFrom('', resource, `resources.${index}.`));
    charges.forEach((charge, index) => normalRange(charge, `charges.${index}`));
    licenses.forEach((license, index) => termOf(license, `licenses.${index}.`));
    return undefined;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const { field = '', detail } = error.problem;
    return { path: field.match(/\w+/g) ?? [], complaint: detail.slice(field.length + 1) };
  }
};

/** The vendor's end. It needs no ledger. */
export async function makeGrant(
  terms: GrantTerms,
  request: GrantRequest,
  vendorKey: KeyObject,
): Promise<string> {
  return sealFor(
    request.site,
    await sign('grant', requireShape(Grant, { ...request, terms }), vendorKey),
  );
}
