import type * as Schemas from './generated/schemas.js';
import { ReportsMethods } from './generated/methods.js';
import type { CallOptions } from './transport.js';

export type Rejection = Schemas.RejectionReply;
export type Report = Schemas.ReportReply;

export interface ReportRules {
  deadlineSeconds: number;
  excessBorneBy: 'seller' | 'home';
}

/** Late reports, as `client.reports`. */
export class ReportsClient extends ReportsMethods {
  /** Takes log lines as text, or a file's bytes, gzipped or not. */
  reportAccesses(log: string | Uint8Array, options?: CallOptions): Promise<Report> {
    const path = '/v1/access-reports';
    return this.http.send({ ...options, method: 'POST', path, body: log, type: 'text/plain' });
  }

  setReportRules(rules: Partial<ReportRules>): Promise<ReportRules> {
    return this.http.put('/v1/report-rules', rules);
  }

  getReportRules(): Promise<ReportRules> {
    return this.http.get('/v1/report-rules');
  }
}
