import type * as Payouts from './payouts.types.js';
import { type CallOptions, route, type Transport } from './transport.js';
import type { Decimal, List, Paging } from './types.js';

/** Paying members and collecting from them, as `client.payouts`. */
export class PayoutsClient {
  constructor(private readonly http: Transport) {}

  setOperatorBank(bank: Payouts.OperatorBank): Promise<Payouts.MaskedOperatorBank> {
    return this.http.put('/v1/operator/bank', bank);
  }

  getOperatorBank(): Promise<Payouts.MaskedOperatorBank> {
    return this.http.get('/v1/operator/bank');
  }

  setMemberBank(member: string, bank: Payouts.MemberBank): Promise<Payouts.MaskedMemberBank> {
    return this.http.put(route`/v1/members/${member}/bank`, bank);
  }

  getMemberBank(member: string): Promise<Payouts.MaskedMemberBank> {
    return this.http.get(route`/v1/members/${member}/bank`);
  }

  removeMemberBank(member: string): Promise<void> {
    return this.http.delete(route`/v1/members/${member}/bank`);
  }

  setMinimumPayout(
    member: string,
    currency: string,
    minimum: { amount: Decimal },
  ): Promise<Payouts.Minimum> {
    return this.http.put(route`/v1/members/${member}/minimum-payouts/${currency}`, minimum);
  }

  listMinimumPayouts(member: string, paging?: Paging): Promise<List<Payouts.Minimum>> {
    return this.http.get(route`/v1/members/${member}/minimum-payouts`, paging);
  }

  setPaymentSchedule(schedule: Payouts.Schedule): Promise<Required<Payouts.Schedule>> {
    return this.http.put('/v1/payment-schedule', schedule);
  }

  getPaymentSchedule(): Promise<Required<Payouts.Schedule>> {
    return this.http.get('/v1/payment-schedule');
  }

  startPaymentRun(
    settlement: string,
    terms: { includeEarlier?: boolean; leadDays?: number } = {},
    options?: CallOptions,
  ): Promise<Payouts.Run> {
    return this.http.post(route`/v1/settlements/${settlement}/payment-runs`, terms, options);
  }

  listPaymentRuns(query?: Paging & { settlement?: string }): Promise<List<Payouts.RunSummary>> {
    return this.http.get('/v1/payment-runs', query);
  }

  getPaymentRun(id: string): Promise<Payouts.Run> {
    return this.http.get(route`/v1/payment-runs/${id}`);
  }

  getPaymentRunFile(run: string, kind: Payouts.FileKind): Promise<string> {
    return this.http.get(route`/v1/payment-runs/${run}/files/${kind}`);
  }

  /** The file of the latest run that follows the settlement. */
  getSettlementFile(settlement: string, kind: Payouts.FileKind): Promise<string> {
    return this.http.get(route`/v1/settlements/${settlement}/files/${kind}`);
  }

  markPaymentRun(
    run: string,
    mark: Payouts.Mark & { file?: Payouts.FileKind },
  ): Promise<{ marked: number }> {
    return this.http.put(route`/v1/payment-runs/${run}/status`, mark);
  }

  listPayments(
    query?: Paging & { member?: string; run?: string; status?: Payouts.Payment['status'] },
  ): Promise<List<Payouts.Payment>> {
    return this.http.get('/v1/payments', query);
  }

  getPayment(id: string): Promise<Payouts.Payment> {
    return this.http.get(route`/v1/payments/${id}`);
  }

  markPayment(id: string, mark: Payouts.Mark): Promise<void> {
    return this.http.put(route`/v1/payments/${id}/status`, mark);
  }

  uploadReturnFile(
    file: string | Uint8Array,
    options?: CallOptions,
  ): Promise<Payouts.ReturnReport> {
    return this.http.post('/v1/return-files', file, options);
  }
}
