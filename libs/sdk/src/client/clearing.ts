import type * as Clearing from './clearing.types.js';
import { type CallOptions, route, type Transport } from './transport.js';
import type { Decimal, List, Paging } from './types.js';

type DigestQuery = Clearing.BillingQuery & { timeZone?: string };

/** What comes after a sale, as `client.clearing`: refunds, disputes, billing and the schedule. */
export class ClearingClient {
  constructor(private readonly http: Transport) {}

  refundCharge(
    charge: string,
    part: { amount?: Decimal } = {},
    options?: CallOptions,
  ): Promise<Clearing.Refund> {
    return this.http.post(route`/v1/charges/${charge}/refunds`, part, options);
  }

  listRefunds(charge: string, paging?: Paging): Promise<List<Clearing.Refund>> {
    return this.http.get(route`/v1/charges/${charge}/refunds`, paging);
  }

  openDispute(
    charge: string,
    complaint: Clearing.Complaint = {},
    options?: CallOptions,
  ): Promise<Clearing.Dispute> {
    return this.http.post(route`/v1/charges/${charge}/disputes`, complaint, options);
  }

  acceptDispute(id: string, options?: CallOptions): Promise<Clearing.Dispute> {
    return this.http.post(route`/v1/disputes/${id}/acceptance`, {}, options);
  }

  contestDispute(
    id: string,
    answer: { note?: string } = {},
    options?: CallOptions,
  ): Promise<Clearing.Dispute> {
    return this.http.post(route`/v1/disputes/${id}/contest`, answer, options);
  }

  withdrawDispute(id: string, options?: CallOptions): Promise<Clearing.Dispute> {
    return this.http.post(route`/v1/disputes/${id}/withdrawal`, {}, options);
  }

  decideDispute(
    id: string,
    decision: { outcome: 'upheld' | 'rejected'; amount?: Decimal; note?: string },
    options?: CallOptions,
  ): Promise<Clearing.Dispute> {
    return this.http.post(route`/v1/disputes/${id}/decision`, decision, options);
  }

  getDispute(id: string): Promise<Clearing.Dispute> {
    return this.http.get(route`/v1/disputes/${id}`);
  }

  listDisputes(
    query?: Paging & { status?: Clearing.Dispute['status'] },
  ): Promise<List<Clearing.Dispute>> {
    return this.http.get('/v1/disputes', query);
  }

  getBilling(settlement: string, query?: Clearing.BillingQuery): Promise<Clearing.Billing> {
    return this.http.get(route`/v1/settlements/${settlement}/billing`, query);
  }

  getBillingFile(settlement: string, query?: Clearing.BillingQuery): Promise<string> {
    return this.http.get(route`/v1/settlements/${settlement}/billing.csv`, query);
  }

  getDigest(date: string, query?: DigestQuery): Promise<Clearing.Billing> {
    return this.http.get(route`/v1/days/${date}/digest`, query);
  }

  getDigestFile(date: string, query?: DigestQuery): Promise<string> {
    return this.http.get(route`/v1/days/${date}/digest.csv`, query);
  }

  setSchedule(schedule: Clearing.Schedule): Promise<Clearing.Schedule & { nextAt: string }> {
    return this.http.put('/v1/settlement-schedule', schedule);
  }

  getSchedule(): Promise<Clearing.Schedule & { nextAt: string }> {
    return this.http.get('/v1/settlement-schedule');
  }

  endSchedule(): Promise<void> {
    return this.http.delete('/v1/settlement-schedule');
  }
}
