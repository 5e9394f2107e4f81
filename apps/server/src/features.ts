import { AccountsModule, accountsFeature } from '#accounts';
import { AudienceModule, audienceFeature } from '#audience';
import { auditFeature, AuditModule } from '#audit';
import { BillingModule, billingFeature } from '#billing';
import { CardsModule, cardsFeature } from '#cards';
import { ChargesModule, chargesFeature } from '#charges';
import { GatewayModule, gatewayFeature } from '#gateway';
import { EventCatalog, kernel } from '#ledger';
import { LicensingModule, licensingFeature } from '#licensing';
import { LookupsModule } from '#lookups';
import { MembersModule, membersFeature } from '#members';
import { PayoutsModule, payoutsFeature } from '#payouts';
import { PeersModule, peersFeature } from '#peers';
import type { Feature } from '#projections';
import { RefundsModule, refundsFeature } from '#refunds';
import { ReportsModule, reportsFeature } from '#reports';
import { SessionsModule, sessionsFeature } from '#sessions';
import { SettlementModule, settlementFeature } from '#settlement';
import { ShopModule, shopFeature } from '#shop';
import { VouchersModule, vouchersFeature } from '#vouchers';
import { WebhooksModule, webhooksFeature } from '#webhooks';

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
export const PROJECTIONS = FEATURES.flatMap(({ projections }) => projections);
