import { Currency, Flag, Money, Name, OPTIONAL, PositiveMoney, Text } from '#api/http';
import type { Decimal } from '#kernel/money';

export class AccountReply {
  @Text('The account') id!: string;
  @Name('Its home') home!: string;
  @Text("The home's own id for the user. Only the home sees it.", OPTIONAL) user?: string;
  @Currency('Its currency') currency!: string;
  @Flag('Whether it is prepaid') prepaid!: boolean;
  @Money('The most that it may hold', OPTIONAL) balanceLimit?: Decimal;
}

export class TopUpRequest {
  @PositiveMoney('What the home received') amount!: Decimal;
  @Text('Names the payment. It tops up this account once, however often it is sent.')
  reference!: string;
}

export class TopUpReply extends TopUpRequest {
  @Text('The account') account!: string;
  @Currency('Its currency') currency!: string;
  @Money('The balance just after this top-up') balance!: Decimal;
}

export class BalanceReply {
  @Text('Such as `member:gazette:sales`') book!: string;
  @Currency('Its currency') currency!: string;
  @Money('All that has left the book') debits!: Decimal;
  @Money('All that has entered it') credits!: Decimal;
  @Money('Credits less debits') balance!: Decimal;
}
