import { Module } from '@nestjs/common';
import { SettlementModule } from '#clearing/settlement';
import { type Feature, referencesTo } from '#kernel/projections';
import { AccountsModule } from '#payments/accounts';
import { MembersModule } from '#payments/members';
import { BarCleared, barsSlice, ResourceBarred } from './catalog/bar.js';
import { ClearBarHandler } from './catalog/bars.commands.js';
import { bars } from './catalog/bars.projection.js';
import { ListBarsHandler } from './catalog/bars.queries.js';
import { ResourceDefined, resourcesSlice } from './catalog/resource.js';
import { SetResourceHandler } from './catalog/resources.commands.js';
import { ResourcesController } from './catalog/resources.controller.js';
import { resources } from './catalog/resources.projection.js';
import { GetResourceHandler, ListResourcesHandler } from './catalog/resources.queries.js';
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
import { SetMeterUnitHandler } from './clearing/units.commands.js';
import { UnitsController } from './clearing/units.controller.js';
import { MeterUnitSet, unitsSlice } from './clearing/units.js';
import { ListMeterUnitsHandler } from './clearing/units.queries.js';
import { AcceptLicenseHandler } from './licenses/fee.commands.js';
import { feesSlice, LicenseFeePaid } from './licenses/fee.js';
import { Grantees } from './licenses/grantees.js';
import { SetGroupsHandler } from './licenses/groups.commands.js';
import { GroupsSet, groupsSlice } from './licenses/groups.js';
import { GetGroupsHandler } from './licenses/groups.queries.js';
import { LicenseStarter } from './licenses/license-start-workflow.js';
import {
  AuthorizationWithdrawn,
  LicenseAccepted,
  LicenseIssued,
  LicenseRevoked,
  licensesSlice,
  VendorAuthorized,
} from './licenses/license.js';
import {
  AuthorizeVendorHandler,
  IssueLicenseHandler,
  RevokeLicenseHandler,
  WithdrawAuthorizationHandler,
} from './licenses/licenses.commands.js';
import { LicensesController } from './licenses/licenses.controller.js';
import { licenses } from './licenses/licenses.projection.js';
import { GetLicenseHandler, ListLicensesHandler } from './licenses/licenses.queries.js';
import { EnrolSiteHandler, MergeSummaryHandler } from './offline/agency.commands.js';
import { AgencyController } from './offline/agency.controller.js';
import { SiteEnrolled, siteSlice, SummaryMerged } from './offline/agency.js';
import { offlineSites } from './offline/agency.projection.js';
import { ListOfflineSitesHandler } from './offline/agency.queries.js';
import { GrantInstalled, grantsSlice, VendorDistrusted, VendorTrusted } from './offline/grant.js';
import { InstallGrantHandler, SetTrustHandler } from './offline/grants.commands.js';
import { OwnKeys } from './offline/own-keys.js';
import { Refiller } from './offline/refill-workflow.js';
import {
  AcceptReceiptHandler,
  ExportSummariesHandler,
  JoinAgencyHandler,
} from './offline/site.commands.js';
import { AgencyJoined, agencySlice } from './offline/site.js';
import { GetSiteKeysHandler } from './offline/site.queries.js';
import { Acquirer } from './runs/acquirer.js';
import { Aftermath } from './runs/run-end-workflow.js';
import {
  ClaimAbandoned,
  ResourcesAcquired,
  RunEnded,
  RunRenewed,
  runsSlice,
  RunStarted,
} from './runs/run.js';
import {
  AcquireResourceHandler,
  FinishRunHandler,
  RenewRunHandler,
  StartRunHandler,
} from './runs/runs.commands.js';
import { RunsController } from './runs/runs.controller.js';
import { runs } from './runs/runs.projection.js';
import { GetRunHandler, ListRunsHandler } from './runs/runs.queries.js';
import { Usher } from './runs/seat-reservations.js';
import { SeatFreed, seatsSlice, SeatTaken } from './runs/seat.js';
import { seats } from './runs/seats.projection.js';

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
};

@Module({
  imports: [MembersModule, AccountsModule, SettlementModule],
  controllers: [
    ResourcesController,
    LicensesController,
    RunsController,
    UnitsController,
    AgencyController,
  ],
  providers: [
    ...[SetResourceHandler, GetResourceHandler, ListResourcesHandler],
    ...[ListBarsHandler, ClearBarHandler, SetGroupsHandler, GetGroupsHandler],
    ...[Grantees, LicenseStarter, IssueLicenseHandler, AcceptLicenseHandler, RevokeLicenseHandler],
    ...[AuthorizeVendorHandler, WithdrawAuthorizationHandler],
    ...[GetLicenseHandler, ListLicensesHandler],
    ...[Acquirer, Usher, Aftermath, GetRunHandler, ListRunsHandler],
    ...[StartRunHandler, AcquireResourceHandler, RenewRunHandler, FinishRunHandler],
    ...[MeterUnits, MeterReader, SetMeterUnitHandler, ListMeterUnitsHandler],
    ...[OwnKeys, Refiller, SetTrustHandler, GetSiteKeysHandler, InstallGrantHandler],
    ...[JoinAgencyHandler, ExportSummariesHandler, AcceptReceiptHandler],
    ...[EnrolSiteHandler, MergeSummaryHandler, ListOfflineSitesHandler],
  ],
})
export class LicensingModule {}
