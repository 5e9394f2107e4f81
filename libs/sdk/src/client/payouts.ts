import { PayoutsMethods } from './generated/methods.js';
import type * as Payouts from './payouts.types.js';
import { type CallOptions, route } from './transport.js';

/** Paying members and collecting from them, as `client.payouts`. */
export class PayoutsClient extends PayoutsMethods {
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

  setPaymentSchedule(schedule: Payouts.Schedule): Promise<Required<Payouts.Schedule>> {
    return this.http.put('/v1/payment-schedule', schedule);
  }

  getPaymentSchedule(): Promise<Required<Payouts.Schedule>> {
    return this.http.get('/v1/payment-schedule');
  }

  uploadReturnFile(
    file: string | Uint8Array,
    options?: CallOptions,
  ): Promise<Payouts.ReturnReport> {
    return this.http.post('/v1/return-files', file, options);
  }
}
