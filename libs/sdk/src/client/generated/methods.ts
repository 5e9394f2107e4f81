// Written by `npm run generate`. Change the routes, and not this file.

import { type CallOptions, type Given, Methods, route } from '../transport.js';
import type * as Schemas from './schemas.js';

export class CoreMethods extends Methods {
  /** List the members */
  listMembers(query?: Schemas.ListMembersParameters): Promise<Schemas.MemberList> {
    return this.http.get('/v1/members', query);
  }

  /** Revoke a key */
  revokeKey(id: string, keyId: string): Promise<void> {
    return this.http.delete(route`/v1/members/${id}/keys/${keyId}`);
  }

  /** Suspend a member */
  suspendMember(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/members/${id}/suspension`, {}, options);
  }

  /** Reinstate a member */
  reinstateMember(id: string): Promise<void> {
    return this.http.delete(route`/v1/members/${id}/suspension`);
  }

  /** Limit a member's request rate */
  setRateLimit(id: string, request: Given<Schemas.RateLimitRequest>): Promise<void> {
    return this.http.put(route`/v1/members/${id}/rate-limit`, request);
  }

  /** Lift a member's rate limit */
  liftRateLimit(id: string): Promise<void> {
    return this.http.delete(route`/v1/members/${id}/rate-limit`);
  }

  /** Get a member and its keys */
  getMember(id: string, query?: Schemas.GetMemberParameters): Promise<Schemas.MemberReply> {
    return this.http.get(route`/v1/members/${id}`, query);
  }

  /** Set a currency's fees and value classes */
  setTariff(currency: string, request: Given<Schemas.SetTariff>): Promise<Schemas.TariffReply> {
    return this.http.put(route`/v1/tariffs/${currency}`, request);
  }

  /** Get a currency's tariff */
  getTariff(currency: string, query?: Schemas.GetTariffParameters): Promise<Schemas.TariffReply> {
    return this.http.get(route`/v1/tariffs/${currency}`, query);
  }

  /** Define a service class. Sessions under way keep their markup. */
  setServiceClass(
    name: string,
    request: Given<Schemas.SetServiceClass>,
  ): Promise<Schemas.ServiceClassReply> {
    return this.http.put(route`/v1/service-classes/${name}`, request);
  }

  /** List the home's service classes */
  listServiceClasses(
    query?: Schemas.ListServiceClassesParameters,
  ): Promise<Schemas.ServiceClassList> {
    return this.http.get('/v1/service-classes', query);
  }

  /** Open a user's account */
  openAccount(
    request: Given<Schemas.OpenAccount>,
    options?: CallOptions,
  ): Promise<Schemas.AccountReply> {
    return this.http.post('/v1/accounts', request, options);
  }

  /** List the home's accounts, or find a user's */
  listAccounts(query?: Schemas.ListAccountsParameters): Promise<Schemas.AccountList> {
    return this.http.get('/v1/accounts', query);
  }

  /** Record a payment from the customer to the home */
  topUp(
    id: string,
    request: Given<Schemas.TopUpAccount>,
    options?: CallOptions,
  ): Promise<Schemas.TopUpReply> {
    return this.http.post(route`/v1/accounts/${id}/top-ups`, request, options);
  }

  /** Get an account and its balance */
  getAccount(
    id: string,
    query?: Schemas.GetAccountParameters,
  ): Promise<Schemas.AccountBalanceReply> {
    return this.http.get(route`/v1/accounts/${id}`, query);
  }

  /** List the balances of books */
  listBalances(query?: Schemas.ListBalancesParameters): Promise<Schemas.BalanceList> {
    return this.http.get('/v1/balances', query);
  }

  /** Total each currency's books by kind */
  getTrialBalance(query?: Schemas.GetTrialBalanceParameters): Promise<Schemas.TrialBalanceList> {
    return this.http.get('/v1/trial-balance', query);
  }

  /** Move money to another account. One that cannot take it returns all of it. */
  transfer(
    request: Given<Schemas.TransferFunds>,
    options?: CallOptions,
  ): Promise<Schemas.TransferReply> {
    return this.http.post('/v1/transfers', request, options);
  }

  /** Charge a customer */
  charge(
    request: Given<Schemas.ChargeRequest>,
    options?: CallOptions,
  ): Promise<Schemas.ChargeReply> {
    return this.http.post('/v1/charges', request, options);
  }

  /** Deliver a charge again, free */
  redeliver(
    request: Given<Schemas.RedeliveryRequest>,
    options?: CallOptions,
  ): Promise<Schemas.RightReply> {
    return this.http.post('/v1/redeliveries', request, options);
  }

  /** Get a charge, as its seller or its home */
  getCharge(id: string, query?: Schemas.GetChargeParameters): Promise<Schemas.ChargeReply> {
    return this.http.get(route`/v1/charges/${id}`, query);
  }

  /** Reserve a price, to charge it later */
  placeHold(request: Given<Schemas.PlaceHold>, options?: CallOptions): Promise<Schemas.HoldReply> {
    return this.http.post('/v1/holds', request, options);
  }

  /** Charge all or part of a hold, and release the rest */
  captureHold(
    id: string,
    request: Given<Schemas.CaptureHold> = {},
    options?: CallOptions,
  ): Promise<Schemas.ChargeReply> {
    return this.http.post(route`/v1/holds/${id}/capture`, request, options);
  }

  /** Make an open hold last longer */
  extendHold(
    id: string,
    request: Given<Schemas.ExtendHold>,
    options?: CallOptions,
  ): Promise<Schemas.ExtensionReply> {
    return this.http.post(route`/v1/holds/${id}/extensions`, request, options);
  }

  /** Release a hold, as its seller, its customer's home or the operator */
  releaseHold(id: string): Promise<void> {
    return this.http.delete(route`/v1/holds/${id}`);
  }

  /** Get a hold */
  getHold(id: string, query?: Schemas.GetHoldParameters): Promise<Schemas.HoldReply> {
    return this.http.get(route`/v1/holds/${id}`, query);
  }

  /** List sellers' open holds on an account */
  listHolds(id: string, query?: Schemas.ListHoldsParameters): Promise<Schemas.HoldList> {
    return this.http.get(route`/v1/accounts/${id}/holds`, query);
  }

  /** List the home's sessions, oldest first */
  listSessions(query?: Schemas.ListSessionsParameters): Promise<Schemas.SessionList> {
    return this.http.get('/v1/sessions', query);
  }

  /** End a session, and erase its preferences and address */
  endSession(id: string): Promise<void> {
    return this.http.delete(route`/v1/sessions/${id}`);
  }

  /** Get a session */
  getSession(id: string, query?: Schemas.GetSessionParameters): Promise<Schemas.SessionReply> {
    return this.http.get(route`/v1/sessions/${id}`, query);
  }

  /** List the lines behind a member's statements. The id `open` gives those not yet settled. */
  listLines(id: string, query?: Schemas.ListLinesParameters): Promise<Schemas.LineList> {
    return this.http.get(route`/v1/settlements/${id}/lines`, query);
  }

  /** Get all of those lines as CSV */
  getLinesFile(id: string, query?: Schemas.GetLinesFileParameters): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/lines.csv`, query);
  }

  /** List a customer's purchases since the last settlement, or of another period */
  listPurchases(
    id: string,
    query?: Schemas.ListPurchasesParameters,
  ): Promise<Schemas.PurchaseList> {
    return this.http.get(route`/v1/accounts/${id}/purchases`, query);
  }

  /** Close the period, and issue its statements */
  closePeriod(options?: CallOptions): Promise<Schemas.SettlementSummaryReply> {
    return this.http.post('/v1/settlements', {}, options);
  }

  /** List the settlements, oldest first */
  listSettlements(
    query?: Schemas.ListSettlementsParameters,
  ): Promise<Schemas.SettlementSummaryList> {
    return this.http.get('/v1/settlements', query);
  }

  /** Get a settlement's statements */
  getSettlement(
    id: string,
    query?: Schemas.GetSettlementParameters,
  ): Promise<Schemas.SettlementReply> {
    return this.http.get(route`/v1/settlements/${id}`, query);
  }

  /** Get a settlement's statements as CSV */
  getStatementsFile(id: string, query?: Schemas.GetStatementsFileParameters): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/statements.csv`, query);
  }

  /** Register a card at a terminal, as the destination of transfers */
  registerDestination(
    request: Given<Schemas.RegisterDestination>,
    options?: CallOptions,
  ): Promise<Schemas.RegistrationReply> {
    return this.http.post('/v1/card-registrations', request, options);
  }

  /** List the home's cards */
  listCards(query?: Schemas.ListCardsParameters): Promise<Schemas.CardList> {
    return this.http.get('/v1/cards', query);
  }

  /** Block a card. It keeps its balance. */
  blockCard(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/cards/${id}/block`, {}, options);
  }

  /** Lift a block */
  unblockCard(id: string): Promise<void> {
    return this.http.delete(route`/v1/cards/${id}/block`);
  }

  /** Get a card and its balance */
  getCard(id: string, query?: Schemas.GetCardParameters): Promise<Schemas.CardBalanceReply> {
    return this.http.get(route`/v1/cards/${id}`, query);
  }

  /** List the home's terminals */
  listTerminals(query?: Schemas.ListTerminalsParameters): Promise<Schemas.TerminalList> {
    return this.http.get('/v1/terminals', query);
  }

  /** Which keys of the ring cards and terminals still need */
  listRingKeys(query?: Schemas.ListRingKeysParameters): Promise<Schemas.RingKeyList> {
    return this.http.get('/v1/ring-keys', query);
  }

  /** Revoke a terminal and its registrations */
  revokeTerminal(id: string): Promise<void> {
    return this.http.delete(route`/v1/terminals/${id}`);
  }

  /** Top up a card */
  topUpCard(
    id: string,
    request: Given<Schemas.TopUpRequest>,
    options?: CallOptions,
  ): Promise<Schemas.TopUpReply> {
    return this.http.post(route`/v1/cards/${id}/top-ups`, request, options);
  }

  /** Redeem a code for a user */
  redeemVoucher(
    request: Given<Schemas.RedeemVoucher>,
    options?: CallOptions,
  ): Promise<Schemas.RedemptionReply> {
    return this.http.post('/v1/voucher-redemptions', request, options);
  }

  /** Cancel a voucher that is not redeemed */
  cancelVoucher(id: string): Promise<void> {
    return this.http.delete(route`/v1/vouchers/${id}`);
  }

  /** Get a voucher */
  getVoucher(id: string, query?: Schemas.GetVoucherParameters): Promise<Schemas.VoucherReply> {
    return this.http.get(route`/v1/vouchers/${id}`, query);
  }

  /** Remove a content, and erase its secret headers */
  removeContent(id: string): Promise<void> {
    return this.http.delete(route`/v1/contents/${id}`);
  }

  /** Ask the price of a content */
  getPrice(id: string, query?: Schemas.GetPriceParameters): Promise<Schemas.PriceReply> {
    return this.http.get(route`/v1/contents/${id}/price`, query);
  }

  /** Count redirects by the member who referred */
  listReferrals(query?: Schemas.ListReferralsParameters): Promise<Schemas.ReferralList> {
    return this.http.get('/v1/referrals', query);
  }

  /** Say how a delivery ended, and so charge or release it */
  finishDelivery(
    id: string,
    request: Given<Schemas.FinishDelivery>,
    options?: CallOptions,
  ): Promise<Schemas.OutcomeReply> {
    return this.http.post(route`/v1/deliveries/${id}/outcome`, request, options);
  }

  /** Lag, failures and rebuilds of the projections and workflows */
  listProjections(query?: Schemas.ListProjectionsParameters): Promise<Schemas.ProjectionList> {
    return this.http.get('/v1/projections', query);
  }

  /** Start building a new copy beside the old, unless that is under way */
  rebuildProjection(name: string, options?: CallOptions): Promise<Schemas.ProjectionReply> {
    return this.http.post(route`/v1/projections/${name}/rebuilds`, {}, options);
  }

  /** List the documents that a rebuild would change. It reads the whole log before it answers. */
  dryRunProjection(name: string, options?: CallOptions): Promise<Schemas.DryRunReply> {
    return this.http.post(route`/v1/projections/${name}/dry-runs`, {}, options);
  }
}

export class AudienceMethods extends Methods {}

export class AuditMethods extends Methods {
  /** Start an audit of the log and the read models, unless one is running */
  startAudit(options?: CallOptions): Promise<Schemas.AuditReply> {
    return this.http.post('/v1/audits', {}, options);
  }

  /** Get the progress or the result of the latest audit */
  getLatestAudit(query?: Schemas.GetLatestAuditParameters): Promise<Schemas.AuditReply> {
    return this.http.get('/v1/audits/latest', query);
  }

  /** Get a book's balance as of any time, and the events that led to it */
  getBookHistory(
    book: string,
    query: Schemas.GetBookHistoryParameters,
  ): Promise<Schemas.BookHistoryReply> {
    return this.http.get(route`/v1/books/${book}/history`, query);
  }

  /** List every public key that has signed a seal, oldest first */
  listSealKeys(query?: Schemas.ListSealKeysParameters): Promise<Schemas.SealKeyList> {
    return this.http.get('/v1/seal-keys', query);
  }

  /** Get a settlement's seal */
  getSeal(id: string, query?: Schemas.GetSealParameters): Promise<Schemas.SealReply> {
    return this.http.get(route`/v1/settlements/${id}/seal`, query);
  }

  /** Get a charge's story, from its session to its settlement */
  getChargeStory(
    id: string,
    query?: Schemas.GetChargeStoryParameters,
  ): Promise<Schemas.StoryReply> {
    return this.http.get(route`/v1/charges/${id}/story`, query);
  }
}

export class ClearingMethods extends Methods {
  /** Close periods daily, weekly or monthly */
  setSchedule(request: Given<Schemas.ScheduleRequest>): Promise<Schemas.ScheduleReply> {
    return this.http.put('/v1/settlement-schedule', request);
  }

  /** Close periods only on request */
  endSchedule(): Promise<void> {
    return this.http.delete('/v1/settlement-schedule');
  }

  /** Get the schedule */
  getSchedule(query?: Schemas.GetScheduleParameters): Promise<Schemas.ScheduleReply> {
    return this.http.get('/v1/settlement-schedule', query);
  }

  /** Refund a charge, in whole or part */
  refundCharge(
    id: string,
    request: Given<Schemas.RefundRequest> = {},
    options?: CallOptions,
  ): Promise<Schemas.RefundReply> {
    return this.http.post(route`/v1/charges/${id}/refunds`, request, options);
  }

  /** List a charge's refunds */
  listRefunds(id: string, query?: Schemas.ListRefundsParameters): Promise<Schemas.RefundList> {
    return this.http.get(route`/v1/charges/${id}/refunds`, query);
  }

  /** Dispute a customer's charge */
  openDispute(
    id: string,
    request: Given<Schemas.DisputeRequest> = {},
    options?: CallOptions,
  ): Promise<Schemas.DisputeReply> {
    return this.http.post(route`/v1/charges/${id}/disputes`, request, options);
  }

  /** Accept a dispute, and refund it */
  acceptDispute(id: string, options?: CallOptions): Promise<Schemas.DisputeReply> {
    return this.http.post(route`/v1/disputes/${id}/acceptance`, {}, options);
  }

  /** Contest a dispute, for the operator to decide */
  contestDispute(
    id: string,
    request: Given<Schemas.NoteRequest> = {},
    options?: CallOptions,
  ): Promise<Schemas.DisputeReply> {
    return this.http.post(route`/v1/disputes/${id}/contest`, request, options);
  }

  /** Withdraw a dispute */
  withdrawDispute(id: string, options?: CallOptions): Promise<Schemas.DisputeReply> {
    return this.http.post(route`/v1/disputes/${id}/withdrawal`, {}, options);
  }

  /** Decide a dispute, for good */
  decideDispute(
    id: string,
    request: Given<Schemas.DecisionRequest>,
    options?: CallOptions,
  ): Promise<Schemas.DisputeReply> {
    return this.http.post(route`/v1/disputes/${id}/decision`, request, options);
  }

  /** Get a dispute */
  getDispute(id: string, query?: Schemas.GetDisputeParameters): Promise<Schemas.DisputeReply> {
    return this.http.get(route`/v1/disputes/${id}`, query);
  }

  /** List disputes, oldest first */
  listDisputes(query?: Schemas.ListDisputesParameters): Promise<Schemas.DisputeList> {
    return this.http.get('/v1/disputes', query);
  }

  /** A period's total for each of a home's customers, with its lines. The id `open` gives those not yet settled. */
  getBilling(id: string, query?: Schemas.GetBillingParameters): Promise<Schemas.BillingReply> {
    return this.http.get(route`/v1/settlements/${id}/billing`, query);
  }

  /** The same as CSV */
  getBillingFile(id: string, query?: Schemas.GetBillingFileParameters): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/billing.csv`, query);
  }

  /** One day's purchases of each of a home's customers */
  getDigest(date: string, query?: Schemas.GetDigestParameters): Promise<Schemas.BillingReply> {
    return this.http.get(route`/v1/days/${date}/digest`, query);
  }

  /** The same as CSV */
  getDigestFile(date: string, query?: Schemas.GetDigestFileParameters): Promise<string> {
    return this.http.get(route`/v1/days/${date}/digest.csv`, query);
  }
}

export class DocumentsMethods extends Methods {}

export class LicensingMethods extends Methods {
  /** Clear a bar */
  clearBar(id: string): Promise<void> {
    return this.http.delete(route`/v1/bars/${id}`);
  }

  /** List the bars on resources that charged above their maximum */
  listBars(query?: Schemas.ListBarsParameters): Promise<Schemas.BarList> {
    return this.http.get('/v1/bars', query);
  }

  /** Define a resource */
  defineResource(
    request: Given<Schemas.ResourceRequest>,
    options?: CallOptions,
  ): Promise<Schemas.ResourceReply> {
    return this.http.post('/v1/resources', request, options);
  }

  /** List resources, with their balances */
  listResources(query?: Schemas.ListResourcesParameters): Promise<Schemas.ResourceBalanceList> {
    return this.http.get('/v1/resources', query);
  }

  /** Define it anew, for runs that start from now on */
  changeResource(
    id: string,
    request: Given<Schemas.ResourceChange>,
  ): Promise<Schemas.ResourceReply> {
    return this.http.put(route`/v1/resources/${id}`, request);
  }

  /** Get a resource and its balance */
  getResource(
    id: string,
    query?: Schemas.GetResourceParameters,
  ): Promise<Schemas.ResourceBalanceReply> {
    return this.http.get(route`/v1/resources/${id}`, query);
  }

  /** List the meter units */
  listMeterUnits(query?: Schemas.ListMeterUnitsParameters): Promise<Schemas.MeterUnitList> {
    return this.http.get('/v1/meter-units', query);
  }

  /** Pay an offered license's fee, and start it */
  acceptLicense(id: string, options?: CallOptions): Promise<Schemas.LicenseReply> {
    return this.http.post(route`/v1/licenses/${id}/acceptance`, {}, options);
  }

  /** Get an account's groups */
  getGroups(id: string, query?: Schemas.GetGroupsParameters): Promise<Schemas.GroupsBody> {
    return this.http.get(route`/v1/accounts/${id}/groups`, query);
  }

  /** Issue a license */
  issueLicense(
    request: Given<Schemas.IssueLicense>,
    options?: CallOptions,
  ): Promise<Schemas.LicenseReply> {
    return this.http.post('/v1/licenses', request, options);
  }

  /** List licenses, with their seats in use */
  listLicenses(query?: Schemas.ListLicensesParameters): Promise<Schemas.LicenseUseList> {
    return this.http.get('/v1/licenses', query);
  }

  /** Revoke a license */
  revokeLicense(id: string): Promise<void> {
    return this.http.delete(route`/v1/licenses/${id}`);
  }

  /** Get a license */
  getLicense(id: string, query?: Schemas.GetLicenseParameters): Promise<Schemas.LicenseUseReply> {
    return this.http.get(route`/v1/licenses/${id}`, query);
  }

  /** Let a vendor issue one license */
  authorizeVendor(
    request: Given<Schemas.AuthorizeVendor>,
    options?: CallOptions,
  ): Promise<Schemas.AuthorizationReply> {
    return this.http.post('/v1/license-authorizations', request, options);
  }

  /** Withdraw an authorization that is not yet used */
  withdrawAuthorization(id: string): Promise<void> {
    return this.http.delete(route`/v1/license-authorizations/${id}`);
  }

  /** Enrol an offline site */
  enrolSite(
    request: Given<Schemas.EnrolSite>,
    options?: CallOptions,
  ): Promise<Schemas.OfflineSiteReply> {
    return this.http.post('/v1/offline-sites', request, options);
  }

  /** List the offline sites */
  listOfflineSites(
    query?: Schemas.ListOfflineSitesParameters,
  ): Promise<Schemas.OfflineSiteStatusList> {
    return this.http.get('/v1/offline-sites', query);
  }

  /** List the home's runs */
  listRuns(query?: Schemas.ListRunsParameters): Promise<Schemas.RunList> {
    return this.http.get('/v1/runs', query);
  }

  /** Renew the lease, and report the usage so far */
  renewRun(
    id: string,
    request: Given<Schemas.RenewRun> = {},
    options?: CallOptions,
  ): Promise<Schemas.HeartbeatReply> {
    return this.http.post(route`/v1/runs/${id}/heartbeats`, request, options);
  }

  /** Get a run */
  getRun(id: string, query?: Schemas.GetRunParameters): Promise<Schemas.RunReply> {
    return this.http.get(route`/v1/runs/${id}`, query);
  }
}

export class LookupsMethods extends Methods {
  /** Whose key this is */
  getCaller(query?: Schemas.GetCallerParameters): Promise<Schemas.CallerReply> {
    return this.http.get('/v1/caller', query);
  }

  /** The tariff of every currency */
  listTariffs(query?: Schemas.ListTariffsParameters): Promise<Schemas.TariffList> {
    return this.http.get('/v1/tariffs', query);
  }

  /** The balances of one kind of book */
  listBooks(query: Schemas.ListBooksParameters): Promise<Schemas.BalanceList> {
    return this.http.get('/v1/books', query);
  }

  /** The rights that an account holds, or that stand against a seller, oldest first */
  listHeldRights(query?: Schemas.ListHeldRightsParameters): Promise<Schemas.HeldRightList> {
    return this.http.get('/v1/redelivery-rights', query);
  }

  /** A home's cards, or for the operator all, each with its balance */
  listCardBalances(
    query?: Schemas.ListCardBalancesParameters,
  ): Promise<Schemas.CardAndBalanceList> {
    return this.http.get('/v1/card-balances', query);
  }

  /** A vendor's tokens, or for the operator all, and how many are in use */
  listTokens(query?: Schemas.ListTokensParameters): Promise<Schemas.TokenSummaryList> {
    return this.http.get('/v1/currencies', query);
  }
}

export class PayoutsMethods extends Methods {
  /** Get a run's bank file: NACHA as plain text, SEPA as XML */
  getPaymentRunFile(
    id: string,
    kind: string,
    query?: Schemas.GetPaymentRunFileParameters,
  ): Promise<string> {
    return this.http.get(route`/v1/payment-runs/${id}/files/${kind}`, query);
  }

  /** Get the bank file of the latest run that follows a settlement */
  getSettlementFile(
    id: string,
    kind: string,
    query?: Schemas.GetSettlementFileParameters,
  ): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/files/${kind}`, query);
  }

  /** Pay a settlement's statements, and whatever is unpaid */
  startPaymentRun(
    id: string,
    request: Given<Schemas.StartPaymentRun> = {},
    options?: CallOptions,
  ): Promise<Schemas.PaymentRunReply> {
    return this.http.post(route`/v1/settlements/${id}/payment-runs`, request, options);
  }

  /** List the payment runs, oldest first */
  listPaymentRuns(
    query?: Schemas.ListPaymentRunsParameters,
  ): Promise<Schemas.PaymentRunSummaryList> {
    return this.http.get('/v1/payment-runs', query);
  }

  /** Get what a run ordered, and what it left unpaid */
  getPaymentRun(
    id: string,
    query?: Schemas.GetPaymentRunParameters,
  ): Promise<Schemas.PaymentRunReply> {
    return this.http.get(route`/v1/payment-runs/${id}`, query);
  }

  /** Mark a payment as sent, paid or returned */
  markPayment(id: string, request: Given<Schemas.MarkPayment>): Promise<void> {
    return this.http.put(route`/v1/payments/${id}/status`, request);
  }

  /** Mark those of a run's payments that are not yet paid or returned */
  markPaymentRun(
    id: string,
    request: Given<Schemas.MarkPaymentRun>,
  ): Promise<Schemas.RunMarkReply> {
    return this.http.put(route`/v1/payment-runs/${id}/status`, request);
  }

  /** List payments, oldest first. A member gets its own. */
  listPayments(query?: Schemas.ListPaymentsParameters): Promise<Schemas.PaymentList> {
    return this.http.get('/v1/payments', query);
  }

  /** Get a payment */
  getPayment(id: string, query?: Schemas.GetPaymentParameters): Promise<Schemas.PaymentReply> {
    return this.http.get(route`/v1/payments/${id}`, query);
  }

  /** Remove a member's bank details, so that later runs leave it unpaid */
  removeMemberBank(id: string): Promise<void> {
    return this.http.delete(route`/v1/members/${id}/bank`);
  }

  /** Set a member's minimum payout in a currency */
  setMinimumPayout(
    id: string,
    currency: string,
    request: Given<Schemas.MinimumRequest>,
  ): Promise<Schemas.MinimumReply> {
    return this.http.put(route`/v1/members/${id}/minimum-payouts/${currency}`, request);
  }

  /** List a member's minimum payouts */
  listMinimumPayouts(
    id: string,
    query?: Schemas.ListMinimumPayoutsParameters,
  ): Promise<Schemas.MinimumList> {
    return this.http.get(route`/v1/members/${id}/minimum-payouts`, query);
  }
}

export class PeersMethods extends Methods {
  /** As a root, remove one */
  removeHouse(id: string): Promise<void> {
    return this.http.delete(route`/v1/houses/${id}`);
  }

  /** Take the root's directory now */
  syncDirectory(options?: CallOptions): Promise<Schemas.OwnHouseReply> {
    return this.http.post('/v1/house/sync', {}, options);
  }

  /** This clearing house's key, and how it stands in the directory */
  getOwnHouse(query?: Schemas.GetOwnHouseParameters): Promise<Schemas.OwnHouseReply> {
    return this.http.get('/v1/house', query);
  }

  /** The signed directory of clearing houses and their members */
  getDirectory(query?: Schemas.GetDirectoryParameters): Promise<Schemas.SignedDirectory> {
    return this.http.get('/v1/directory', query);
  }

  /** Compare this house's books with a peer's */
  reconcile(id: string, query?: Schemas.ReconcileParameters): Promise<Schemas.ReconciliationReply> {
    return this.http.get(route`/v1/houses/${id}/reconciliation`, query);
  }
}

export class ReportsMethods extends Methods {}

export class ShopMethods extends Methods {
  /** List a customer's item */
  openAuction(
    request: Given<Schemas.ListItem>,
    options?: CallOptions,
  ): Promise<Schemas.AuctionReply> {
    return this.http.post('/v1/auctions', request, options);
  }

  /** List the vendor's auctions */
  listAuctions(query?: Schemas.ListAuctionsParameters): Promise<Schemas.AuctionList> {
    return this.http.get('/v1/auctions', query);
  }

  /** Bid */
  placeBid(
    id: string,
    request: Given<Schemas.BidRequest>,
    options?: CallOptions,
  ): Promise<Schemas.BidReply> {
    return this.http.post(route`/v1/auctions/${id}/bids`, request, options);
  }

  /** Cancel an open auction, and free its bid */
  cancelAuction(id: string): Promise<void> {
    return this.http.delete(route`/v1/auctions/${id}`);
  }

  /** Get an auction */
  getAuction(id: string, query?: Schemas.GetAuctionParameters): Promise<Schemas.AuctionReply> {
    return this.http.get(route`/v1/auctions/${id}`, query);
  }

  /** Keep a customer's name and contact details in the vault */
  setContact(id: string, request: Given<Schemas.ContactBody> = {}): Promise<void> {
    return this.http.put(route`/v1/accounts/${id}/contact`, request);
  }

  /** Erase those details. The books stay whole. */
  eraseContact(id: string): Promise<void> {
    return this.http.delete(route`/v1/accounts/${id}/contact`);
  }

  /** Say whether a customer is preferred */
  setStanding(id: string, request: Given<Schemas.SetStanding>): Promise<void> {
    return this.http.put(route`/v1/accounts/${id}/standing`, request);
  }

  /** Get a customer's details and standing */
  getCustomer(
    id: string,
    query?: Schemas.GetCustomerParameters,
  ): Promise<Schemas.ShopCustomerReply> {
    return this.http.get(route`/v1/accounts/${id}/customer`, query);
  }

  /** Buy, rent, extend or convert, all or nothing */
  placeOrder(
    request: Given<Schemas.PlaceOrder>,
    options?: CallOptions,
  ): Promise<Schemas.OrderReply> {
    return this.http.post('/v1/orders', request, options);
  }

  /** List the vendor's orders */
  listOrders(query?: Schemas.ListOrdersParameters): Promise<Schemas.OrderSummaryList> {
    return this.http.get('/v1/orders', query);
  }

  /** Count uses or tasks */
  useEntitlement(
    id: string,
    request: Given<Schemas.UseEntitlement>,
    options?: CallOptions,
  ): Promise<Schemas.EntitlementReply> {
    return this.http.post(route`/v1/entitlements/${id}/uses`, request, options);
  }

  /** The tokens that an order needs, and any shortfall */
  quoteOrder(
    request: Given<Schemas.QuoteOrder>,
    options?: CallOptions,
  ): Promise<Schemas.QuoteReply> {
    return this.http.post('/v1/quotes', request, options);
  }

  /** List entitlements, with their present codes */
  listEntitlements(query?: Schemas.ListEntitlementsParameters): Promise<Schemas.EntitlementList> {
    return this.http.get('/v1/entitlements', query);
  }

  /** Get an entitlement, with its present code */
  getEntitlement(
    id: string,
    query?: Schemas.GetEntitlementParameters,
  ): Promise<Schemas.EntitlementReply> {
    return this.http.get(route`/v1/entitlements/${id}`, query);
  }

  /** The key that verifies a vendor's authorization codes */
  getPublicKey(
    id: string,
    query?: Schemas.GetPublicKeyParameters,
  ): Promise<Schemas.PublicKeyReply> {
    return this.http.get(route`/v1/vendors/${id}/public-key`, query);
  }

  /** Replace a product's name and offers. Its stock stays. */
  changeProduct(id: string, request: Given<Schemas.ProductTermsRequest>): Promise<void> {
    return this.http.put(route`/v1/products/${id}`, request);
  }

  /** Add to a product's stock, or take from it */
  restock(
    id: string,
    request: Given<Schemas.Restock>,
    options?: CallOptions,
  ): Promise<Schemas.StockReply> {
    return this.http.post(route`/v1/products/${id}/stock`, request, options);
  }

  /** What has been sold of each offer */
  listProductSales(query?: Schemas.ListProductSalesParameters): Promise<Schemas.ProductSalesList> {
    return this.http.get('/v1/product-sales', query);
  }

  /** Define a token of the vendor's own */
  defineToken(
    request: Given<Schemas.TokenBody>,
    options?: CallOptions,
  ): Promise<Schemas.TokenBody> {
    return this.http.post('/v1/currencies', request, options);
  }

  /** Replace a token's terms, for purchases, accounts and auctions to come */
  changeToken(code: string, request: Given<Schemas.TokenTermsRequest>): Promise<Schemas.TokenBody> {
    return this.http.put(route`/v1/currencies/${code}`, request);
  }

  /** Get a token */
  getToken(code: string, query?: Schemas.GetTokenParameters): Promise<Schemas.TokenBody> {
    return this.http.get(route`/v1/currencies/${code}`, query);
  }

  /** Record a purchase of tokens, paid or pending */
  buyTokens(
    request: Given<Schemas.BuyTokens>,
    options?: CallOptions,
  ): Promise<Schemas.TokenPurchaseReply> {
    return this.http.post('/v1/token-purchases', request, options);
  }

  /** List the purchases of tokens */
  listTokenPurchases(
    query?: Schemas.ListTokenPurchasesParameters,
  ): Promise<Schemas.TokenPurchaseList> {
    return this.http.get('/v1/token-purchases', query);
  }

  /** A pending payment has cleared */
  confirmTokenPurchase(id: string, options?: CallOptions): Promise<Schemas.TokenPurchaseReply> {
    return this.http.post(route`/v1/token-purchases/${id}/confirmation`, {}, options);
  }

  /** A pending payment has failed */
  rejectTokenPurchase(id: string, options?: CallOptions): Promise<Schemas.TokenPurchaseReply> {
    return this.http.post(route`/v1/token-purchases/${id}/rejection`, {}, options);
  }

  /** What some tokens would cost this customer in cash */
  quoteTokens(
    request: Given<Schemas.QuoteTokens>,
    options?: CallOptions,
  ): Promise<Schemas.TokenQuoteReply> {
    return this.http.post('/v1/token-quotes', request, options);
  }

  /** Tokens issued, spent and outstanding */
  getTokenReport(
    code: string,
    query?: Schemas.GetTokenReportParameters,
  ): Promise<Schemas.TokenReportReply> {
    return this.http.get(route`/v1/currencies/${code}/report`, query);
  }
}

export class WebhooksMethods extends Methods {
  /** List an endpoint's deliveries and their attempts */
  listDeliveries(
    id: string,
    query?: Schemas.ListDeliveriesParameters,
  ): Promise<Schemas.WebhookDeliveryList> {
    return this.http.get(route`/v1/webhook-endpoints/${id}/deliveries`, query);
  }

  /** Get the delivery of one event */
  getDelivery(
    id: string,
    event: string,
    query?: Schemas.GetDeliveryParameters,
  ): Promise<Schemas.WebhookDeliveryReply> {
    return this.http.get(route`/v1/webhook-endpoints/${id}/deliveries/${event}`, query);
  }

  /** Send one event again, or a span of the feed */
  replay(
    id: string,
    request: Given<Schemas.WebhookReplayRequest> = {},
    options?: CallOptions,
  ): Promise<void> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/replay`, request, options);
  }

  /** Stop replaying a span */
  cancelReplay(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}/replay`);
  }

  /** List endpoints */
  listEndpoints(query?: Schemas.ListEndpointsParameters): Promise<Schemas.EndpointList> {
    return this.http.get('/v1/webhook-endpoints', query);
  }

  /** Replace an endpoint's URL, types and description */
  changeEndpoint(
    id: string,
    request: Given<Schemas.EndpointRequest>,
  ): Promise<Schemas.EndpointReply> {
    return this.http.put(route`/v1/webhook-endpoints/${id}`, request);
  }

  /** Remove an endpoint, and erase its URL and secrets */
  removeEndpoint(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}`);
  }

  /** Get an endpoint, and how it stands */
  getEndpoint(id: string, query?: Schemas.GetEndpointParameters): Promise<Schemas.EndpointReply> {
    return this.http.get(route`/v1/webhook-endpoints/${id}`, query);
  }

  /** Hold deliveries back */
  pauseEndpoint(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/pause`, {}, options);
  }

  /** Send all that waits, at once */
  resumeEndpoint(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}/pause`);
  }

  /** Get one of a member's events */
  getFeedEvent(
    id: string,
    query?: Schemas.GetFeedEventParameters,
  ): Promise<Schemas.FeedEventReply> {
    return this.http.get(route`/v1/feed/${id}`, query);
  }
}
