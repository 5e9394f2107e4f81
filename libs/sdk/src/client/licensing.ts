import type * as Licensing from './licensing.types.js';
import { type ActiveRun, keepRunning } from './run.js';
import { type CallOptions, route, type Transport } from './transport.js';
import type { Decimal, List, Paging } from './types.js';

type WithBalance = Licensing.Resource & { balance: Decimal };
type WithSeats = Licensing.License & { seatsInUse: number };
type Authorization = Licensing.LicenseTerms & { vendor: string };

/** Resources, licenses and runs, as `client.licensing`. */
export class LicensingClient {
  constructor(private readonly http: Transport) {}

  /** Starts a run, keeps it alive for as long as `work` takes, and finishes it, even if that throws. */
  async run<Result>(
    request: Licensing.RunRequest,
    work: (run: ActiveRun) => Promise<Result> | Result,
    options?: CallOptions,
  ): Promise<Licensing.RunEnd & { result: Result }> {
    return keepRunning(this, request.account, await this.startRun(request, options), work);
  }

  startRun(
    request: Licensing.RunRequest,
    options?: CallOptions,
  ): Promise<Licensing.Acquired & Licensing.Lease> {
    return this.http.post('/v1/runs', request, options);
  }

  acquireResource(
    run: string,
    request: Licensing.AcquisitionRequest,
    options?: CallOptions,
  ): Promise<Licensing.Acquired> {
    return this.http.post(route`/v1/runs/${run}/acquisitions`, request, options);
  }

  renewRun(
    run: string,
    report: { charges?: Licensing.Presented[]; leaseSeconds?: number } = {},
    options?: CallOptions,
  ): Promise<Licensing.Lease> {
    return this.http.post(route`/v1/runs/${run}/heartbeats`, report, options);
  }

  finishRun(
    run: string,
    charges: Licensing.Presented[],
    options?: CallOptions,
  ): Promise<Licensing.RunEnd> {
    return this.http.post(route`/v1/runs/${run}/finish`, { charges }, options);
  }

  getRun(id: string): Promise<Licensing.Run> {
    return this.http.get(route`/v1/runs/${id}`);
  }

  listRuns(
    query?: Paging & { account?: string; status?: Licensing.Run['status'] },
  ): Promise<List<Licensing.Run>> {
    return this.http.get('/v1/runs', query);
  }

  setGroups(account: string, groups: string[]): Promise<{ groups: string[] }> {
    return this.http.put(route`/v1/accounts/${account}/groups`, { groups });
  }

  getGroups(account: string): Promise<{ groups: string[] }> {
    return this.http.get(route`/v1/accounts/${account}/groups`);
  }

  // Owners

  defineResource(
    resource: Licensing.ResourceTerms & { id: string },
    options?: CallOptions,
  ): Promise<Licensing.Resource> {
    return this.http.post('/v1/resources', resource, options);
  }

  changeResource(id: string, terms: Licensing.ResourceTerms): Promise<Licensing.Resource> {
    return this.http.put(route`/v1/resources/${id}`, terms);
  }

  getResource(id: string): Promise<WithBalance> {
    return this.http.get(route`/v1/resources/${id}`);
  }

  listResources(paging?: Paging): Promise<List<WithBalance>> {
    return this.http.get('/v1/resources', paging);
  }

  issueLicense(
    license: Licensing.LicenseTerms & { fee?: Licensing.Fee },
    options?: CallOptions,
  ): Promise<Licensing.License> {
    return this.http.post('/v1/licenses', license, options);
  }

  acceptLicense(id: string, options?: CallOptions): Promise<Licensing.License> {
    return this.http.post(route`/v1/licenses/${id}/acceptance`, {}, options);
  }

  revokeLicense(id: string): Promise<void> {
    return this.http.delete(route`/v1/licenses/${id}`);
  }

  getLicense(id: string): Promise<WithSeats> {
    return this.http.get(route`/v1/licenses/${id}`);
  }

  listLicenses(query?: Paging & { as?: 'owner' | 'issuer' | 'holder' }): Promise<List<WithSeats>> {
    return this.http.get('/v1/licenses', query);
  }

  authorizeVendor(
    authorization: Authorization,
    options?: CallOptions,
  ): Promise<Authorization & { id: string }> {
    return this.http.post('/v1/license-authorizations', authorization, options);
  }

  withdrawAuthorization(id: string): Promise<void> {
    return this.http.delete(route`/v1/license-authorizations/${id}`);
  }

  listBars(paging?: Paging): Promise<List<Licensing.Bar>> {
    return this.http.get('/v1/bars', paging);
  }

  // The operator

  clearBar(id: string): Promise<void> {
    return this.http.delete(route`/v1/bars/${id}`);
  }

  setMeterUnit(code: string, rate: Licensing.MeterUnit['rate']): Promise<Licensing.MeterUnit> {
    return this.http.put(route`/v1/meter-units/${code}`, { rate });
  }

  listMeterUnits(paging?: Paging): Promise<List<Licensing.MeterUnit>> {
    return this.http.get('/v1/meter-units', paging);
  }

  enrolSite(
    site: Licensing.OfflineSite,
    options?: CallOptions,
  ): Promise<Licensing.OfflineSite & { agencyKey: string }> {
    return this.http.post('/v1/offline-sites', site, options);
  }

  listOfflineSites(
    paging?: Paging,
  ): Promise<List<Licensing.OfflineSite & { agencyKey: string; merged: number }>> {
    return this.http.get('/v1/offline-sites', paging);
  }

  mergeSummary(
    summary: string,
    options?: CallOptions,
  ): Promise<{ site: string; number: number; receipt: string }> {
    return this.http.post('/v1/site-summaries', { summary }, options);
  }
}
