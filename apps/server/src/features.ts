import { billingFeature, BillingModule } from '#clearing/billing';
import { payoutsFeature, PayoutsModule } from '#clearing/payouts';
import { peersFeature, PeersModule } from '#clearing/peers';
import { settlementFeature, SettlementModule } from '#clearing/settlement';
import { gatewayFeature, GatewayModule } from '#commerce/gateway';
import { reportsFeature, ReportsModule } from '#commerce/late-reports';
import { licensingFeature, LicensingModule } from '#commerce/licensing';
import { shopFeature, ShopModule } from '#commerce/shop';
import { EventCatalog, kernel } from '#kernel/ledger';
import { type Feature, vaultReferencesOf } from '#kernel/projections';
import { accountsFeature, AccountsModule } from '#payments/accounts';
import { cardsFeature, CardsModule } from '#payments/cards';
import { chargesFeature, ChargesModule } from '#payments/charges';
import { membersFeature, MembersModule } from '#payments/members';
import { refundsFeature, RefundsModule } from '#payments/refunds';
import { sessionsFeature, SessionsModule } from '#payments/sessions';
import { vouchersFeature, VouchersModule } from '#payments/vouchers';
import { audienceFeature, AudienceModule } from '#reporting/audience';
import { auditFeature, AuditModule } from '#reporting/audit';
import { LookupsModule } from '#reporting/lookups';
import { webhooksFeature, WebhooksModule } from '#reporting/webhooks';

/** The one place that knows every feature. */
export const FEATURE_MODULES = [
  MembersModule,
  AccountsModule,
  ChargesModule,
  SessionsModule,
  SettlementModule,
  CardsModule,
  VouchersModule,
  GatewayModule,
  ShopModule,
  LicensingModule,
  RefundsModule,
  ReportsModule,
  BillingModule,
  AudienceModule,
  LookupsModule,
  PeersModule,
  WebhooksModule,
  PayoutsModule,
  AuditModule,
];

const FEATURES: readonly Feature[] = [
  { ...kernel, projections: [] },
  membersFeature,
  accountsFeature,
  chargesFeature,
  sessionsFeature,
  settlementFeature,
  cardsFeature,
  vouchersFeature,
  gatewayFeature,
  shopFeature,
  licensingFeature,
  refundsFeature,
  reportsFeature,
  billingFeature,
  audienceFeature,
  peersFeature,
  webhooksFeature,
  payoutsFeature,
  auditFeature,
];

export const EVENT_TYPES = FEATURES.flatMap(({ events }) => events);
export const CATALOG = new EventCatalog(EVENT_TYPES);
export const SLICES = FEATURES.flatMap(({ slices }) => slices);
export const VAULT_REFERENCES = vaultReferencesOf(FEATURES);
export const PROJECTIONS = [
  ...FEATURES.flatMap(({ projections }) => projections),
  VAULT_REFERENCES,
];
