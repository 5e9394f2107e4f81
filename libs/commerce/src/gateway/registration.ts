import type { PublicUrl } from '#api/http';
import type { AddressRule } from '#api/outbound';
import { invalidField, type Problem, problem } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { wholesaleOf } from '#payments/charges';
import type { Network } from '#payments/members';
import { DEFAULT_REDELIVERY_SECONDS } from '#sdk/paywall';
import type { Content } from './content.js';
import type { ContentReply, ContentRequest } from './contents.shapes.js';

const SALE_FIELDS = [
  'price',
  'valueClass',
  'currency',
  'payee',
  'homes',
  'serviceClasses',
  'freeForOwnCustomers',
  'maxCount',
  'maxSeconds',
] as const;

const unknownPayee = problem(
  'unknown_payee',
  422,
  'payee is not a seller of this clearing house.',
  'payee',
);

/** A request as a content with its defaults filled in, or what is wrong with it. */
export function registrationOf(
  owner: Pick<Content, 'id' | 'seller'>,
  request: ContentRequest,
  network: Network,
  rule: AddressRule,
): Content | Problem {
  const { headers, access = 'paid', method = 'GET', prefix = false, ...rest } = request;
  const url = new URL(request.url);
  if (prefix && !url.pathname.endsWith('/'))
    return invalidField('url', 'must have a path that ends in a slash, to be a prefix');
  if (access !== 'redirect' && !rule.mayAllow(url))
    return invalidField('url', 'must not be a private, loopback or link-local address');
  if (access === 'redirect' && (method !== 'GET' || headers)) {
    return invalidField(headers ? 'headers' : 'method', 'cannot be given for a redirect');
  }
  const content = { ...owner, ...rest, url: url.href, access, method, prefix };
  if (access !== 'paid') {
    const stray = SALE_FIELDS.find((field) => request[field] !== undefined);
    return stray ? invalidField(stray, 'is only for paid content') : content;
  }
  const { price, maxSeconds = DEFAULT_REDELIVERY_SECONDS } = request;
  return (
    saleProblem(request, network) ?? {
      ...content,
      price: price && normalizeDecimal(price),
      maxSeconds,
    }
  );
}

function saleProblem(request: ContentRequest, network: Network): Problem | undefined {
  const { currency, price, valueClass, payee } = request;
  if (currency === undefined) return invalidField('currency', 'is required');
  if ((price === undefined) === (valueClass === undefined))
    return invalidField('price', 'or valueClass is required, and not both');
  if (payee !== undefined && !network.members.get(payee)?.roles.includes('seller'))
    return unknownPayee;
  const wholesale = wholesaleOf(network, currency, request);
  return typeof wholesale === 'bigint' ? undefined : wholesale;
}

export const linkTo = (content: Content, publicUrl: PublicUrl): string =>
  publicUrl.of(`/c/${content.id}${content.prefix ? '/' : ''}`);

export function contentReply(
  content: Content & { erases?: readonly string[] },
  publicUrl: PublicUrl,
): ContentReply {
  const { seller, secrets, erases, ...shown } = content;
  return { ...shown, link: linkTo(content, publicUrl), headerNames: secrets?.names ?? [] };
}
