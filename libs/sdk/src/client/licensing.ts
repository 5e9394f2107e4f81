import { LicensingMethods } from './generated/methods.js';
import type * as Licensing from './licensing.types.js';
import { type ActiveRun, keepRunning } from './run.js';
import { type CallOptions, route } from './transport.js';

/** Resources, licenses and runs, as `client.licensing`. */
export class LicensingClient extends LicensingMethods {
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

  finishRun(
    run: string,
    charges: Licensing.Presented[],
    options?: CallOptions,
  ): Promise<Licensing.RunEnd> {
    return this.http.post(route`/v1/runs/${run}/finish`, { charges }, options);
  }

  setGroups(account: string, groups: string[]): Promise<{ groups: string[] }> {
    return this.http.put(route`/v1/accounts/${account}/groups`, { groups });
  }

  // Owners

  setMeterUnit(code: string, rate: Licensing.MeterUnit['rate']): Promise<Licensing.MeterUnit> {
    return this.http.put(route`/v1/meter-units/${code}`, { rate });
  }

  mergeSummary(
    summary: string,
    options?: CallOptions,
  ): Promise<{ site: string; number: number; receipt: string }> {
    return this.http.post('/v1/site-summaries', { summary }, options);
  }
}
