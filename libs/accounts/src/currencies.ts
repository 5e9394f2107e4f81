import { Injectable } from '@nestjs/common';
import { type AccountTerms, fail, invalidField, type NewEvent } from '#ledger';
import { type Decimal, isCurrency } from '#money';

/** What a currency adds to the opening of an account. */
export interface Opening {
  readonly activeFrom?: Decimal;
  readonly welcome?: (account: AccountTerms) => NewEvent;
}

type Wanted = Pick<AccountTerms, 'home' | 'currency' | 'prepaid' | 'balanceLimit'>;

/** An account is in money, or in a currency that some feature defines. */
@Injectable()
export class Currencies {
  /** Each gives nothing for a currency that is not its own. */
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
        "must be an ISO 4217 code, such as USD, or one of the home's own tokens",
      ),
    );
  }
}
