import type { Resource } from './resource.js';
import type { ResourceReply } from './resources.shapes.js';

export function resourceReply(resource: Resource | ResourceReply): ResourceReply {
  const { id, owner, currency, uses, mayUse, accepts, charge, granteeCharges, licenseOnly } =
    resource;
  const hasSecret = 'hasSecret' in resource ? resource.hasSecret : resource.secret !== undefined;
  return {
    id,
    owner,
    currency,
    uses,
    mayUse,
    accepts,
    charge,
    granteeCharges,
    licenseOnly,
    hasSecret,
  };
}
