import { DateTime } from 'luxon';
import {
  Choice,
  Choices,
  Count,
  Currency,
  Field,
  type FieldOptions,
  FreshnessQuery,
  MAX_URL_LENGTH,
  Name,
  NamedMoney,
  Nested,
  NestedList,
  OPTIONAL,
  Text,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { MAX_PAGE_SIZE } from '#kernel/projections';

export const DIMENSIONS = ['day', 'seller', 'resource', 'home', 'serviceClass'] as const;
export type Dimension = (typeof DIMENSIONS)[number];

const RESOURCE = { maxLength: MAX_URL_LENGTH, optional: true };
const TALLY = { max: Number.MAX_SAFE_INTEGER };
export const PAGE = { min: 1, max: MAX_PAGE_SIZE, optional: true };

const Day = (description: string, options?: FieldOptions) =>
  Field(
    description,
    (value) =>
      typeof value === 'string' && DateTime.fromFormat(value, 'yyyy-MM-dd', { zone: 'utc' }).isValid
        ? undefined
        : { complaint: 'must be a date, such as 2030-01-31' },
    { type: 'string', format: 'date' },
    options,
  );

function isGrouping(value: unknown): boolean {
  const names = typeof value === 'string' ? value.split(',') : [''];
  return DIMENSIONS.filter((each) => names.includes(each)).length === names.length;
}

export class AudienceFileQuery extends FreshnessQuery {
  @Day('The first day, in UTC; 29 days before `to` where absent', OPTIONAL) from?: string;
  @Day('The last day; today where absent', OPTIONAL) to?: string;
  @Field(
    'What tells rows apart, separated by commas; `day` where absent',
    (value) =>
      isGrouping(value)
        ? undefined
        : { complaint: `must be some of these, separated by commas: ${DIMENSIONS.join(', ')}` },
    { type: 'string', example: 'day,seller' },
    OPTIONAL,
  )
  by?: string;
  @Choice("A member's part; `seller` where it is one", ['seller', 'home'], OPTIONAL)
  as?: 'seller' | 'home';
  @Name('Only accesses to this seller', OPTIONAL) seller?: string;
  @Text('Only to this resource', RESOURCE) resource?: string;
  @Name("Only by this home's customers", OPTIONAL) home?: string;
  @Name('Only in service classes of this name', OPTIONAL) serviceClass?: string;
  @Count('Only so many rows, with the most accesses first', PAGE) top?: number;
  @Currency('Ranks `top` by revenue in this currency instead', OPTIONAL) rankIn?: string;
}

export class Figures {
  @Count('Charges, redeliveries, and public deliveries and redirects', TALLY) accesses!: number;
  @Count('Those of them for which the seller asked nothing', TALLY) free!: number;
  @Count('Distinct sessions', TALLY) sessions!: number;
  @Count("Distinct customers. To a seller, each of a card's sessions is another.", TALLY)
  customers!: number;
  @NamedMoney('By currency, at wholesale, and net of refunds') revenue!: Record<string, Decimal>;
  @NamedMoney('For a home, the same at retail', OPTIONAL) retail?: Record<string, Decimal>;
}

export class AudienceRow extends Figures {
  @Day('The day', OPTIONAL) day?: string;
  @Name('The seller', OPTIONAL) seller?: string;
  @Text('The resource', RESOURCE) resource?: string;
  @Name('The home. Anonymous accesses have none.', OPTIONAL) home?: string;
  @Name('The service class. Nor have they one.', OPTIONAL) serviceClass?: string;
}

export class AudienceReply {
  @Day('The first day') from!: string;
  @Day('The last day') to!: string;
  @Choices('The grouping', DIMENSIONS) by!: Dimension[];
  @Nested('Over all rows, with each session and customer once', Figures) total!: Figures;
  @NestedList('In the order of the grouping, or of `top`', AudienceRow) items!: AudienceRow[];
  @Text('Where there are more, the `cursor` for them', OPTIONAL) next?: string;
}
