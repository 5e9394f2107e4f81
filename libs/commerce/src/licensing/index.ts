import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import { BarCleared, barsSlice, ResourceBarred } from './catalog/bar.js';
import { bars } from './catalog/bars.projection.js';
import { ClearBarHandler } from './catalog/clear-bar.js';
import { GetResourceHandler } from './catalog/get-resource.js';
import { ListBarsHandler } from './catalog/list-bars.js';
import { ListResourcesHandler } from './catalog/list-resources.js';
import { ResourceDefined, resourcesSlice } from './catalog/resource.js';
import { resources } from './catalog/resources.projection.js';
import { SetResourceController, SetResourceHandler } from './catalog/set-resource.js';
import { ListMeterUnitsHandler } from './clearing/list-meter-units.js';
import { MeterReader } from './clearing/meter-reader.js';
import { MeterUnits } from './clearing/meter-units.js';
import {
  BalanceCleared,
  MetersRead,
  metersSlice,
  ReadingCompleted,
  ReceiptAccepted,
  SummaryIssued,
} from './clearing/reading.js';
import { SetMeterUnitHandler } from './clearing/set-meter-unit.js';
import { MeterUnitSet, unitsSlice } from './clearing/units.js';
import { AcceptLicenseHandler } from './licenses/accept-license.js';
import { AuthorizeVendorHandler } from './licenses/authorize-vendor.js';
import { feesSlice, LicenseFeePaid } from './licenses/fee.js';
import { GetGroupsHandler } from './licenses/get-groups.js';
import { GetLicenseHandler } from './licenses/get-license.js';
import { Grantees } from './licenses/grantees.js';
import { GroupsSet, groupsSlice } from './licenses/groups.js';
import { IssueLicenseHandler } from './licenses/issue-license.js';
import { LicenseStartWorkflow } from './licenses/license-start-workflow.js';
import {
  AuthorizationWithdrawn,
  LicenseAccepted,
  LicenseIssued,
  LicenseRevoked,
  licensesSlice,
  VendorAuthorized,
} from './licenses/license.js';
import { licenses } from './licenses/licenses.projection.js';
import { ListLicensesHandler } from './licenses/list-licenses.js';
import { RevokeLicenseHandler } from './licenses/revoke-license.js';
import { SetGroupsHandler } from './licenses/set-groups.js';
import { WithdrawAuthorizationHandler } from './licenses/withdraw-authorization.js';
import { AcceptReceiptHandler } from './offline/accept-receipt.js';
import { SiteEnrolled, siteSlice, SummaryMerged } from './offline/agency.js';
import { offlineSites } from './offline/agency.projection.js';
import { EnrolSiteHandler } from './offline/enrol-site.js';
import { ExportSummariesHandler } from './offline/export-summaries.js';
import { GetSiteKeysHandler } from './offline/get-site-keys.js';
import { GrantInstalled, grantsSlice, VendorDistrusted, VendorTrusted } from './offline/grant.js';
import { InstallGrantHandler } from './offline/install-grant.js';
import { JoinAgencyHandler } from './offline/join-agency.js';
import { ListOfflineSitesHandler } from './offline/list-offline-sites.js';
import { MergeSummaryHandler } from './offline/merge-summary.js';
import { OwnKeys } from './offline/own-keys.js';
import { RefillWorkflow } from './offline/refill-workflow.js';
import { SetTrustHandler } from './offline/set-trust.js';
import { AgencyJoined, agencySlice } from './offline/site.js';
import { publicEvents } from './public-events.js';
import { AcquireResourceHandler } from './runs/acquire-resource.js';
import { Acquirer } from './runs/acquirer.js';
import { FinishRunHandler } from './runs/finish-run.js';
import { GetRunHandler } from './runs/get-run.js';
import { ListRunsHandler } from './runs/list-runs.js';
import { RenewRunHandler } from './runs/renew-run.js';
import { RunEndWorkflow } from './runs/run-end-workflow.js';
import {
  ClaimAbandoned,
  ResourcesAcquired,
  RunEnded,
  RunRenewed,
  runsSlice,
  RunStarted,
} from './runs/run.js';
import { runs } from './runs/runs.projection.js';
import { SeatReservations } from './runs/seat-reservations.js';
import { SeatFreed, seatsSlice, SeatTaken } from './runs/seat.js';
import { seats } from './runs/seats.projection.js';
import { StartRunHandler } from './runs/start-run.js';

export { EnrolSite } from './offline/enrol-site.js';
export { MergeSummary } from './offline/merge-summary.js';
export type { GrantTerms } from './offline/grant.shapes.js';
export { InstallGrant } from './offline/install-grant.js';
export { SetTrust } from './offline/set-trust.js';
export { parseRequestCode } from './offline/request-code.js';
export { AcceptReceipt } from './offline/accept-receipt.js';
export { ExportSummaries } from './offline/export-summaries.js';
export { JoinAgency } from './offline/join-agency.js';
export { ResourceBarred } from './catalog/bar.js';
export { BalanceCleared } from './clearing/reading.js';
export { LicenseAccepted, LicenseIssued, LicenseRevoked } from './licenses/license.js';
export { RunEnded, RunStarted } from './runs/run.js';
export { GetSiteKeys } from './offline/get-site-keys.js';
export { grantFault, makeGrant } from './offline/vendor.js';
export { clearanceOf } from './clearing/clearing.js';
export { meteringBookOf } from './clearing/books.js';

export const licensingFeature: Feature = {
  events: [
    ...[ResourceDefined, ResourceBarred, BarCleared],
    ...[LicenseIssued, LicenseAccepted, LicenseRevoked, LicenseFeePaid, GroupsSet],
    ...[VendorAuthorized, AuthorizationWithdrawn],
    ...[RunStarted, ResourcesAcquired, RunRenewed, RunEnded, ClaimAbandoned, SeatTaken, SeatFreed],
    ...[MeterUnitSet, MetersRead, BalanceCleared, ReadingCompleted],
    ...[VendorTrusted, VendorDistrusted, GrantInstalled],
    ...[AgencyJoined, SummaryIssued, ReceiptAccepted, SiteEnrolled, SummaryMerged],
  ],
  slices: [
    ...[resourcesSlice, licensesSlice, barsSlice, grantsSlice],
    ...[groupsSlice, feesSlice, runsSlice, seatsSlice],
    ...[unitsSlice, metersSlice, agencySlice, siteSlice],
  ],
  projections: [resources, bars, licenses, runs, seats, offlineSites],
  vaultReferences: (event) => (ResourceDefined.is(event) ? referencesTo(event.data.secret) : []),
  publicEvents,
  workflows: [LicenseStartWorkflow, RunEndWorkflow, RefillWorkflow],
  tasks: [SeatReservations],
  sweeps: [
    { name: 'run_expiry', projection: runs, range: { index: 'byExpiry', equal: ['running'] } },
  ],
  providers: [
    Grantees,
    Acquirer,
    MeterUnits,
    MeterReader,
    OwnKeys,
    SetResourceHandler,
    SetTrustHandler,
    InstallGrantHandler,
    JoinAgencyHandler,
    ExportSummariesHandler,
    AcceptReceiptHandler,
    GetSiteKeysHandler,
  ],
  endpoints: {
    'Licensing: resources': [
      ClearBarHandler,
      ListBarsHandler,
      SetResourceController,
      GetResourceHandler,
      ListResourcesHandler,
    ],
    'Licensing: meter units': [SetMeterUnitHandler, ListMeterUnitsHandler],
    'Licensing: licenses': [
      AcceptLicenseHandler,
      SetGroupsHandler,
      GetGroupsHandler,
      IssueLicenseHandler,
      RevokeLicenseHandler,
      AuthorizeVendorHandler,
      WithdrawAuthorizationHandler,
      GetLicenseHandler,
      ListLicensesHandler,
    ],
    'Licensing: offline sites': [EnrolSiteHandler, MergeSummaryHandler, ListOfflineSitesHandler],
    'Licensing: runs': [
      StartRunHandler,
      AcquireResourceHandler,
      RenewRunHandler,
      FinishRunHandler,
      GetRunHandler,
      ListRunsHandler,
    ],
  },
};
