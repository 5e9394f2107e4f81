import { accountsFeature, AccountsModule } from '#accounts';
import { audienceFeature, AudienceModule } from '#audience';
import { auditFeature, AuditModule } from '#audit';
import { billingFeature, BillingModule } from '#billing';
import { cardsFeature, CardsModule } from '#cards';
import { chargesFeature, ChargesModule } from '#charges';
import { gatewayFeature, GatewayModule } from '#gateway';
import { EventCatalog, kernel } from '#ledger';
import { licensingFeature, LicensingModule } from '#licensing';
import { LookupsModule } from '#lookups';
import { membersFeature, MembersModule } from '#members';
import { payoutsFeature, PayoutsModule } from '#payouts';
import { peersFeature, PeersModule } from '#peers';
import { type Feature, vaultReferencesOf } from '#projections';
import { refundsFeature, RefundsModule } from '#refunds';
import { reportsFeature, ReportsModule } from '#reports';
import { sessionsFeature, SessionsModule } from '#sessions';
import { settlementFeature, SettlementModule } from '#settlement';
import { shopFeature, ShopModule } from '#shop';
import { vouchersFeature, VouchersModule } from '#vouchers';
import { webhooksFeature, WebhooksModule } from '#webhooks';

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
