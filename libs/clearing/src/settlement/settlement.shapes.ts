import { Currency, MAX_URL_LENGTH, Money, Name, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export class SettlementSummaryReply {
  @Text('Settlements are numbered from 1') id!: string;
  @Time('When its period was closed') closedAt!: string;
}

export class ColumnsReply {
  @Name('The member') member!: string;
  @Currency('The currency') currency!: string;
  @Money('What it sold, at wholesale') sales!: Decimal;
  @Money('What its customers bought, at wholesale') purchases!: Decimal;
  @Money('What it bills its customers for that') retail!: Decimal;
  @Money('What it pays the operator, as a seller and as a home') fees!: Decimal;
  @Money('Value moved between members in any other way') adjustments!: Decimal;
  @Money('Sales less purchases less fees, plus adjustments') net!: Decimal;
}

export class LineReply extends ColumnsReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event, such as `Charged`') type!: string;
  @Text('The id of the charge or other movement') reference!: string;
  @Name('The member on the other side') counterparty!: string;
  @Text("The customer's account. Only its home sees it.", OPTIONAL) account?: string;
  @Text('What was sold', { maxLength: MAX_URL_LENGTH, optional: true }) resource?: string;
}
