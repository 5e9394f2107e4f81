import { ZERO } from '#kernel/money';
import { type Freshness, ReadModels } from '#kernel/projections';
import { balanceId, balances } from '#payments/accounts';
import { resourceBook } from '../clearing/books.js';
import type { Resource } from './resource.js';
import { ResourceBalanceReply, ResourceReply } from './resources.shapes.js';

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

export async function withBalance(
  readModels: ReadModels,
  resource: ResourceReply,
  freshness: Freshness,
): Promise<ResourceBalanceReply> {
  const id = balanceId(resourceBook(resource.owner, resource.id), resource.currency);
  const book = await readModels.get(balances, id, freshness);
  return { ...resourceReply(resource), balance: book?.balance ?? ZERO };
}
