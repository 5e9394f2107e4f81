import {
  AccountClosed,
  AccountOpened,
  AccountReopened,
  ToppedUp,
  TransferCompleted,
  TransferReceived,
  TransferReturned,
  TransferSent,
} from '#kernel/ledger';
import { inAccount, on, type Publication } from '#kernel/projections';

/** The parts that continue a transfer carry only rights, and an internal account is nobody's. */
const isOrdinary = ({ internal, continues }: { internal?: boolean; continues?: string }) =>
  !internal && continues === undefined;
/** The account at the other end is left out, since it may be another home's. */
const TRANSFER = ['id', 'account', 'amount', 'currency'] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(AccountOpened).where(({ internal }) => !internal).publish('account.opened', {
    home: ['account', 'currency', 'prepaid', 'balanceLimit', 'expiresAt'],
  }),
  inAccount(ToppedUp).publish('account.topped_up', {
    home: ['account', 'amount', 'currency', 'reference', 'balance'],
  }),
  inAccount(AccountClosed).publish('account.closed', { home: ['account', 'reason'] }),
  inAccount(AccountReopened).publish('account.reopened', { home: ['account'] }),
  inAccount(TransferSent).where(isOrdinary).publish('transfer.sent', { home: TRANSFER }),
  inAccount(TransferCompleted).where(isOrdinary).publish('transfer.completed', { home: TRANSFER }),
  inAccount(TransferReturned).where(isOrdinary).publish('transfer.returned', { home: TRANSFER }),
  inAccount(TransferReceived).where(isOrdinary).publish('transfer.received', {
    home: [...TRANSFER, 'fromHome', 'balance'],
  }),
];
