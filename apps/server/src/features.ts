import { Features } from '#api/feature';
import { billingFeature } from '#clearing/billing';
import { payoutsFeature } from '#clearing/payouts';
import { peersFeature } from '#clearing/peers';
import { settlementFeature } from '#clearing/settlement';
import { gatewayFeature } from '#commerce/gateway';
import { lateReportsFeature } from '#commerce/late-reports';
import { licensingFeature } from '#commerce/licensing';
import { shopFeature } from '#commerce/shop';
import { EventCatalog, kernel } from '#kernel/ledger';
import { vaultReferencesOf } from '#kernel/projections';
import { accountsFeature } from '#payments/accounts';
import { cardsFeature } from '#payments/cards';
import { chargesFeature } from '#payments/charges';
import { membersFeature } from '#payments/members';
import { refundsFeature } from '#payments/refunds';
import { royaltiesFeature } from '#payments/royalties';
import { sessionsFeature } from '#payments/sessions';
import { vouchersFeature } from '#payments/vouchers';
import { audienceFeature } from '#reporting/audience';
import { auditFeature } from '#reporting/audit';
import { webhooksFeature } from '#reporting/webhooks';

/** The one place that knows every feature. */
export const FEATURES = new Features([
  kernel,
  membersFeature,
  accountsFeature,
  royaltiesFeature,
  chargesFeature,
  sessionsFeature,
  settlementFeature,
  cardsFeature,
  vouchersFeature,
  gatewayFeature,
  shopFeature,
  licensingFeature,
  refundsFeature,
  lateReportsFeature,
  billingFeature,
  audienceFeature,
  peersFeature,
  webhooksFeature,
  payoutsFeature,
  auditFeature,
]);

export const EVENT_TYPES = FEATURES.all('events');
export const CATALOG = new EventCatalog(EVENT_TYPES);
export const VAULT_REFERENCES = vaultReferencesOf(FEATURES.vaultReferences);
export const PROJECTIONS = [...FEATURES.projections, VAULT_REFERENCES];
