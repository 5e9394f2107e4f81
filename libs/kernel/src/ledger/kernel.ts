import {
  AccountClosed,
  AccountOpened,
  AccountReopened,
  accountSlice,
  ReferenceMasked,
  ToppedUp,
} from './account.js';
import { Repeated } from './command.js';
import type { EventDefinition } from './event.js';
import { HOLD_EVENTS, holdsSlice } from './hold.js';
import { LedgerOpened, RingKeyAdded } from './identity.js';
import { Refused } from './problem.js';
import type { Slice } from './slice.js';
import { TRANSFER_EVENTS, transfersSlice } from './transfer.js';

/** The kernel's own events, and its part of an account's state. */
export const kernel: { events: readonly EventDefinition[]; slices: readonly Slice<unknown>[] } = {
  events: [
    LedgerOpened,
    RingKeyAdded,
    Refused,
    Repeated,
    AccountOpened,
    ToppedUp,
    ReferenceMasked,
    AccountClosed,
    AccountReopened,
    ...HOLD_EVENTS,
    ...TRANSFER_EVENTS,
  ],
  slices: [accountSlice, holdsSlice, transfersSlice],
};
