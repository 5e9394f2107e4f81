import { Count, Currency, Fraction, Markup, Name, NamedMoney } from '#api/http';
import type { Decimal } from '#kernel/money';

export const SESSION_SECONDS = { min: 1, max: 366 * 24 * 60 * 60 };

export class TariffPath {
  @Currency('The currency of the tariff') currency!: string;
}

export class TariffRequest {
  @Fraction('The share of the wholesale price that the seller pays the operator')
  sellerFee!: Decimal;
  @Fraction('The share of the wholesale price that the home pays the operator') homeFee!: Decimal;
  @NamedMoney('Wholesale prices by name') valueClasses!: Record<string, Decimal>;
}

export class TariffReply extends TariffRequest {
  @Currency('The currency of the tariff') currency!: string;
}

export class ServiceClassRequest {
  @Currency('The currency of its sessions. It cannot be changed.') currency!: string;
  @Markup('Retail is wholesale times this') markup!: Decimal;
  @Count('How long a session lasts', SESSION_SECONDS) sessionSeconds!: number;
}

export class ServiceClassReply extends ServiceClassRequest {
  @Name('The name of the service class') name!: string;
}
