import {
  Choice,
  Choices,
  Count,
  Currency,
  Flag,
  Money,
  Name,
  Nested,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { CardReply } from '#payments/cards';
import { RightReply } from '#payments/charges';
import { type Role, ROLES } from '#payments/members';

const OWNERS = ['member', 'customer', 'resource', 'operator', 'transit'] as const;

class CallingMember {
  @Name('The member') id!: string;
  @Text('Its name') name!: string;
  @Choices('Its roles', ROLES) roles!: readonly Role[];
  @Flag('It can only read') suspended!: boolean;
}

export class CallerReply {
  @Nested('Absent for the operator', CallingMember, OPTIONAL) member?: CallingMember;
  @Time("This node's clock") time!: string;
}

export class TokenSummaryReply {
  @Name('The token') code!: string;
  @Name('Its vendor') vendor!: string;
  @Money('What one costs') price!: Decimal;
  @Currency('The currency of that') priceCurrency!: string;
  @Money('Bought and granted') issued!: Decimal;
  @Money('On orders and commissions') spent!: Decimal;
  @Money("In customers' accounts, and on the way between them") outstanding!: Decimal;
}

export class BooksQuery extends PageQuery {
  @Choice('Whose kind of book', OWNERS) owner!: (typeof OWNERS)[number];
  @Name("Only this member's, its customers' or its resources'", OPTIONAL) member?: string;
}

export class CardBalancesQuery extends PageQuery {
  @Name("Only this home's", OPTIONAL) member?: string;
}

export class CardAndBalanceReply extends CardReply {
  @Name('Its issuer') home!: string;
  @Money('What is on it') balance!: Decimal;
}

export class HeldRightsQuery extends PageQuery {
  @Text('Those that this account holds. For its home and the operator.', OPTIONAL) account?: string;
  @Name('Otherwise those against this seller. The operator must say.', OPTIONAL) seller?: string;
  @Count('Only those redelivered fewer times than this', OPTIONAL) maxCount?: number;
  @Count('Only those whose charge is younger than this', OPTIONAL) maxSeconds?: number;
}

export class HeldRightReply extends RightReply {
  @Name('Who is to redeliver') seller!: string;
}
