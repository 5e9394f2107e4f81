import {
  Currency,
  FreshnessQuery,
  MAX_URL_LENGTH,
  Money,
  Name,
  NestedList,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { ChargeReply } from '#payments/charges';

export class SettlementSummaryReply {
  @Text('Settlements are numbered from 1') id!: string;
  @Time('When its period was closed') closedAt!: string;
}

class ColumnsReply {
  @Name('The member') member!: string;
  @Currency('The currency') currency!: string;
  @Money('What it sold, at wholesale') sales!: Decimal;
  @Money('What its customers bought, at wholesale') purchases!: Decimal;
  @Money('What it bills its customers for that') retail!: Decimal;
  @Money('What it pays the operator, as a seller and as a home') fees!: Decimal;
  @Money('Value moved between members in any other way') adjustments!: Decimal;
  @Money('Sales less purchases less fees, plus adjustments') net!: Decimal;
}

export class StatementReply extends ColumnsReply {
  @Money('The remainder from the period before') carriedIn!: Decimal;
  @Money('Owed to the member, or by it where negative, in whole minor units') payable!: Decimal;
  @Money('The remainder for the next period') carriedOut!: Decimal;
}

export class OperatorStatementReply {
  @Currency('The currency') currency!: string;
  @Money('The fees that members pay it') fees!: Decimal;
  @Money('What clearing metered balances left it') adjustments!: Decimal;
  @Money("Fees plus adjustments. With the members' nets, it sums to zero.") net!: Decimal;
  @Money("The other side of the members' remainders from the period before") carriedIn!: Decimal;
  @Money('What stays in its bank account once every member has paid and been paid')
  payable!: Decimal;
  @Money('The other side of their remainders for the next period') carriedOut!: Decimal;
}

export class SettlementReply extends SettlementSummaryReply {
  @NestedList('All for the operator, and its own for a member', StatementReply)
  statements!: StatementReply[];
  @NestedList('For the operator only', OperatorStatementReply, OPTIONAL)
  operator?: OperatorStatementReply[];
}

export class LineReply extends ColumnsReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event, such as `Charged`') type!: string;
  @Text('The id of the charge or other movement') reference!: string;
  @Name('The member on the other side') counterparty!: string;
  @Text("The customer's account. Only its home sees it.", OPTIONAL) account?: string;
  @Text('What was sold', { maxLength: MAX_URL_LENGTH, optional: true }) resource?: string;
}

export class LinesFileQuery extends FreshnessQuery {
  @Name('Whose lines. The operator must say.', OPTIONAL) member?: string;
}

export class LinesQuery extends PageQuery {
  @Name('Whose lines. The operator must say.', OPTIONAL) member?: string;
}

export class PurchasesQuery extends PageQuery {
  @Text("A settlement's id, or `all`. Where absent, the purchases since the last one.", OPTIONAL)
  period?: string;
}

export class PurchaseReply extends ChargeReply {
  @Text('The session in which it was bought') session!: string;
  @Money('What has been refunded of it, at retail, in any period') refunded!: Decimal;
}
