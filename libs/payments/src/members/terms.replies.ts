import { formatDecimal } from '#kernel/money';
import type { Tariff } from './network.js';
import { TariffReply } from './terms.shapes.js';

export function tariffReply({ currency, ...tariff }: Tariff): TariffReply {
  return {
    currency,
    sellerFee: formatDecimal(tariff.sellerFee),
    homeFee: formatDecimal(tariff.homeFee),
    valueClasses: Object.fromEntries(
      Array.from(tariff.valueClasses, ([name, price]) => [name, formatDecimal(price)]),
    ),
  };
}
