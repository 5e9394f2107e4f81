import { AccountOpened, type AccountTerms } from '#kernel/ledger';
import { insert, type Projection } from '#kernel/projections';

export interface AccountDocument extends AccountTerms {
  readonly openedAt: string;
  readonly sequence: number;
}

export const accounts: Projection<AccountDocument> = {
  name: 'accounts',
  version: 1,
  indexes: { byHome: ['home', 'sequence'], byCustomer: ['customer', 'sequence'] },
  amounts: ['balanceLimit', 'activeFrom'],
  project: (event) =>
    AccountOpened.is(event) && !event.data.internal
      ? [
          insert(event.data.account, {
            ...event.data,
            openedAt: event.time,
            sequence: event.position,
          }),
        ]
      : [],
};
