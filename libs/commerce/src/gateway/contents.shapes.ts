import {
  checks,
  Choice,
  Count,
  Currency,
  Field,
  Flag,
  Name,
  OPTIONAL,
  Text,
  Time,
  Url,
} from '#api/http';
import { ACCESS, type Content } from './content.js';
import { OfferFields } from './deliveries.shapes.js';

const MAX_HEADERS = 20;
/** These frame the request, or are the gateway's own to set. */
const RESERVED_HEADER =
  /^(host|connection|keep-alive|content-length|transfer-encoding|te|trailer|upgrade|expect|via|proxy-.*|farthing-.*)$/i;

const headerValue: checks.Check = (value) =>
  typeof value === 'string' && /^[ -~]{1,4096}$/.test(value)
    ? undefined
    : { complaint: 'must be 1 to 4096 characters of printable ASCII' };

const secretHeaders: checks.Check = (value) => {
  const reserved = checks.isRecord(value)
    ? Object.keys(value).find((name) => RESERVED_HEADER.test(name))
    : undefined;
  return reserved
    ? { path: [reserved], complaint: 'is set by the gateway itself' }
    : checks.namedValues(headerValue, MAX_HEADERS)(value);
};

class ContentFields extends OfferFields {
  @Url(
    'Where the gateway fetches it, or where a redirect leads. No customer of paid content sees it.',
  )
  url!: string;
  @Choice('`paid` where absent. The others need no token and no price.', ACCESS, OPTIONAL)
  access?: Content['access'];
  @Choice('`GET` where absent', ['GET', 'POST'], OPTIONAL) method?: Content['method'];
  @Flag('It covers all that is under the URL, whose path must end in a slash', OPTIONAL)
  prefix?: boolean;
  @Currency('The currency of the price', OPTIONAL) currency?: string;
  @Text('Shown to customers', OPTIONAL) description?: string;
  @Name('Another seller, who is paid in the place of this one', OPTIONAL) payee?: string;
}

export class ContentRequest extends ContentFields {
  @Field(
    'Secret headers for the origin. A change that leaves this out keeps them.',
    secretHeaders,
    { type: Object, additionalProperties: { type: 'string' } },
    OPTIONAL,
  )
  headers?: Record<string, string>;
}

export class ContentReply extends ContentFields {
  @Text('The content') id!: string;
  @Url('What the seller links to') link!: string;
  @Field('The names of its secret headers', checks.anyText, { type: [String] })
  headerNames!: readonly string[];
}

export class CountedContentReply extends ContentReply {
  @Count('Deliveries and redirects, the free ones included') accessCount!: number;
  @Time('The latest of them', OPTIONAL) lastAccessedAt?: string;
}
