import { Currency, Name, Nested, PositiveMoney } from '#api/http';
import type { Decimal } from '#kernel/money';

export class CashRate {
  @PositiveMoney('The cash for one unit') amount!: Decimal;
  @Currency('Its currency') currency!: string;
}

export class MeterUnitRequest {
  @Nested('It applies to all that is cleared from now on', CashRate) rate!: CashRate;
}

export class MeterUnitReply extends MeterUnitRequest {
  @Name('The unit') code!: string;
}
