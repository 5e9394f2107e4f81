import type { CallOptions, Transport } from './transport.js';

export interface Rejection {
  line: number;
  code: string;
  /** For `invalid_request`. */
  field?: string;
}

export interface Report {
  charged: number;
  duplicates: number;
  rejected: Rejection[];
}

export interface ReportRules {
  deadlineSeconds: number;
  excessBorneBy: 'seller' | 'home';
}

/** Late reports, as `client.reports`. */
export class ReportsClient {
  constructor(private readonly http: Transport) {}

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
