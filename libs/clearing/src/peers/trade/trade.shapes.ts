import {
  Choice,
  Currency,
  Field,
  Flag,
  MAX_URL_LENGTH,
  Money,
  Name,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { RELAYED_CALLS, type RelayedCall } from '#payments/charges';
import { AnyObject } from '../wire.shapes.js';

export const ENTRIES_IN_A_PAGE = 200;
export const LINES_IN_A_PAGE = 1000;
export const MAX_DIFFERENCES = 1000;

const ID = /^[a-z]{3}_[0-9a-f]{56}$/;

export const isMintedId = (value: unknown): boolean => typeof value === 'string' && ID.test(value);

const Id = (description: string) =>
  Field(
    description,
    (value) =>
      isMintedId(value) ? undefined : { complaint: 'must be the id of a charge or a refund' },
    { type: 'string' },
  );

/** What two houses must agree on. */
export class Line {
  @Id('The charge or the refund') id!: string;
  @Choice('Which of the two', ['charge', 'refund']) kind!: 'charge' | 'refund';
  @Time('When the issuer recorded it') time!: string;
  @Name("The customer's home") home!: string;
  @Name('The seller') seller!: string;
  @Currency('Its currency') currency!: string;
  @Money('Its amount') wholesale!: Decimal;
}

/** Pseudonyms for one seller, as its validations show one, by which its house can count an audience. */
export class Visit {
  @Name("The customer's home") home!: string;
  @Name("The customer's service class", OPTIONAL) serviceClass?: string;
  @Text('Stands for the customer') visitor!: string;
  @Text('Stands for the session') visit!: string;
}

/** A line, with what else the seller's house needs in order to book it. */
export class Entry extends Line {
  @Id('The charge, which for a charge is itself') charge!: string;
  @Text('What was sold', { maxLength: MAX_URL_LENGTH }) resource!: string;
  @Nested('For a charge', Visit, OPTIONAL) by?: Visit;
}

class Price {
  @Currency('A currency') currency!: string;
  @Name('A value class') valueClass!: string;
  @Money('Its price') price!: Decimal;
}

export class RelayRequest {
  @Choice('What the seller asked', RELAYED_CALLS) call!: RelayedCall;
  @Name('The seller') seller!: string;
  @AnyObject('Its request') request!: object;
  @Text("Its key, or one of its house's making", OPTIONAL) idempotencyKey?: string;
  @Field(
    'Its correlation id',
    (value) =>
      typeof value === 'string' && /^[\w.-]{1,64}$/.test(value)
        ? undefined
        : { complaint: 'must be short and plain' },
    { type: 'string' },
  )
  correlationId!: string;
  @Flag('It may do nothing new, and only a repeat gets its first answer') barred!: boolean;
  @Names('The currencies that have a tariff at its house', 1000) currencies!: string[];
  @NestedList("The request's value class there", Price) prices!: Price[];
}

export class RelayAnswer {
  @AnyObject('For the seller') reply!: Record<string, unknown>;
  @NestedList('To book', Entry, { max: 1 }) entries!: Entry[];
  @Nested('For a redelivery', Visit, OPTIONAL) by?: Visit;
}

export class EntriesRequest {
  @Text('The last entry that the caller has booked', OPTIONAL) after?: string;
}

export class EntriesAnswer {
  @NestedList("In the order of the issuer's log", Entry, { max: ENTRIES_IN_A_PAGE })
  entries!: Entry[];
}

export class BooksRequest {
  @Choice('What the house that is asked has issued for the caller, or has booked from it', [
    'issued',
    'booked',
  ])
  side!: 'issued' | 'booked';
  @Time('From this time on', OPTIONAL) from?: string;
  @Time('And before this one', OPTIONAL) to?: string;
  @Text('The `next` of the page before', OPTIONAL) cursor?: string;
}

export class BooksAnswer {
  @NestedList('By time, and then by id', Line, { max: LINES_IN_A_PAGE }) items!: Line[];
  @Text('Where there are more', OPTIONAL) next?: string;
}
