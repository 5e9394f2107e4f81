import type * as Audit from './audit.types.js';
import { type CallOptions, route, type Transport } from './transport.js';
import type { List, Paging } from './types.js';

/** Audits, proofs and the past, as `client.audit`. Check a proof with `verifyProof`. */
export class AuditClient {
  constructor(private readonly http: Transport) {}

  startAudit(options?: CallOptions): Promise<Audit.Result> {
    return this.http.post('/v1/audits', {}, options);
  }

  getLatestAudit(): Promise<Audit.Result> {
    return this.http.get('/v1/audits/latest');
  }

  listSealKeys(): Promise<List<Audit.SealKey>> {
    return this.http.get('/v1/seal-keys');
  }

  getSeal(settlement: string): Promise<Audit.HashedSeal> {
    return this.http.get(route`/v1/settlements/${settlement}/seal`);
  }

  getChargeProof(charge: string, query?: { role?: Audit.Role }): Promise<Audit.Proof> {
    return this.http.get(route`/v1/charges/${charge}/proof`, query);
  }

  getStatementProof(settlement: string, query?: { member?: string }): Promise<Audit.Proof> {
    return this.http.get(route`/v1/settlements/${settlement}/proof`, query);
  }

  getChargeStory(charge: string): Promise<Audit.Story> {
    return this.http.get(route`/v1/charges/${charge}/story`);
  }

  getBookHistory(
    book: string,
    query: Paging & { currency: string; asOf?: string },
  ): Promise<Audit.BookHistory> {
    return this.http.get(route`/v1/books/${book}/history`, query);
  }

  listLoggedEvents(
    query?: Paging & { stream?: string; type?: string },
  ): Promise<List<Audit.LoggedEvent>> {
    return this.http.get('/v1/events', query);
  }
}
