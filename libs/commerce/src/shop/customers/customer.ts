import { ACCOUNT, eventType, type Slice } from '#kernel/ledger';

/** `entry` names the details in the vault. Where it is absent, they are erased. */
export const ContactSet = eventType<{ entry?: string; erases?: readonly string[] }>('ContactSet');
export const StandingSet = eventType<{ preferred: boolean }>('StandingSet');

export const customerSlice: Slice<{ readonly preferred: boolean; readonly contact?: string }> = {
  category: ACCOUNT,
  name: 'customer',
  version: 1,
  initial: { preferred: false },
  evolve(customer, event) {
    if (ContactSet.is(event)) return { ...customer, contact: event.data.entry };
    return StandingSet.is(event) ? { ...customer, preferred: event.data.preferred } : customer;
  },
};
