import { Currency, Flag, Money, Name, OPTIONAL, PageQuery, PositiveMoney, Text } from '#api/http';
import type { Decimal } from '#kernel/money';

export class AccountRequest {
  @Text("The home's own id for the user. No seller sees it, and it is not in the log.")
  user!: string;
  @Name(
    "An ISO 4217 code, a meter unit or one of the home's own tokens. A user has one account in each.",
  )
  currency!: string;
  @Flag('A prepaid account never goes below zero') prepaid!: boolean;
  @Money('No top-up or transfer may take the balance above it', OPTIONAL) balanceLimit?: Decimal;
}

export class AccountReply {
  @Text('The account') id!: string;
  @Name('Its home') home!: string;
  @Text("The home's own id for the user. Only the home sees it.", OPTIONAL) user?: string;
  @Currency('Its currency') currency!: string;
  @Flag('Whether it is prepaid') prepaid!: boolean;
  @Money('The most that it may hold', OPTIONAL) balanceLimit?: Decimal;
}

export class AccountBalanceReply extends AccountReply {
  @Money('Top-ups less purchases. A postpaid account owes what is below zero.') balance!: Decimal;
  @Flag('False for an account in tokens that has not yet reached the minimum') active!: boolean;
  @Money('The part that is reserved') held!: Decimal;
  @Money('The balance less what is held') available!: Decimal;
}

export class AccountsQuery extends PageQuery {
  @Text("Only this user's accounts", OPTIONAL) user?: string;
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

export class TransferRequest {
  @Text("An account of the caller's") from!: string;
  @Text('An account in the same currency, at any home') to!: string;
  @PositiveMoney('At most what is available in the first') amount!: Decimal;
}

export class TransferReply extends TransferRequest {
  @Text('The transfer') id!: string;
  @Currency('Its currency') currency!: string;
}

export class BalancesQuery extends PageQuery {
  @Name("Only this member's books and its customers'", OPTIONAL) member?: string;
}

export class BalanceReply {
  @Text('Such as `member:gazette:sales`') book!: string;
  @Currency('Its currency') currency!: string;
  @Money('All that has left the book') debits!: Decimal;
  @Money('All that has entered it') credits!: Decimal;
  @Money('Credits less debits') balance!: Decimal;
}

export class TrialBalanceReply {
  @Currency('The currency') currency!: string;
  @Money("All customers' books") customers!: Decimal;
  @Money('All sales books') sales!: Decimal;
  @Money('All purchases books') purchases!: Decimal;
  @Money('All retail books') retail!: Decimal;
  @Money("All members' fees books") fees!: Decimal;
  @Money('All adjustments books') adjustments!: Decimal;
  @Money('All funding books') funding!: Decimal;
  @Money('What has been spent of tokens or meter units') spent!: Decimal;
  @Money('What homes owe for runs, until it is cleared') metered!: Decimal;
  @Money("All resources' books") resources!: Decimal;
  @Money("The operator's books") operator!: Decimal;
  @Money('Transfers and clearings that are under way') transit!: Decimal;
  @Money('The sum of the others, which is zero') total!: Decimal;
}
