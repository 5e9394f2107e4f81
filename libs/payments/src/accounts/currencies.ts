import { Injectable } from '@nestjs/common';
import { type AccountTerms, fail, invalidField, type NewEvent, problem } from '#kernel/ledger';
import { type Decimal, isCurrency } from '#kernel/money';

/** The key in the network's stream of whatever defines a currency. It is in capitals, so that no two look alike. */
export const currencyKey = (code: string): string => `currency:${code.toUpperCase()}`;

export const codeTaken = problem(
  'currency_exists',
  409,
  "This code is money's, a token's or a meter unit's.",
  'code',
);

/** What a currency adds to the opening of an account. */
export interface Opening {
  readonly activeFrom?: Decimal;
  readonly welcome?: (account: AccountTerms) => NewEvent;
}

type Wanted = Pick<AccountTerms, 'home' | 'currency' | 'prepaid' | 'balanceLimit'>;

/** An account is in money, or in a currency that some feature defines. */
@Injectable()
export class Currencies {
  /** Each returns `undefined` for a currency that it does not define. */
  readonly others: ((wanted: Wanted) => Promise<Opening | undefined>)[] = [];

  async openingOf(wanted: Wanted): Promise<Opening> {
    if (isCurrency(wanted.currency)) return {};
    for (const other of this.others) {
      const opening = await other(wanted);
      if (opening) return opening;
    }
    return fail(
      invalidField(
        'currency',
        "must be an ISO 4217 code, such as USD, a meter unit or one of the home's own tokens",
      ),
    );
  }
}
