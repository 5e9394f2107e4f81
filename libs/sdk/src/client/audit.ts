import type * as Audit from './audit.types.js';
import { AuditMethods } from './generated/methods.js';
import { route } from './transport.js';
import type { List, Paging } from './types.js';

/** Audits, proofs and the past, as `client.audit`. Check a proof with `verifyProof`. */
export class AuditClient extends AuditMethods {
  getChargeProof(charge: string, query?: { role?: Audit.Role }): Promise<Audit.Proof> {
    return this.http.get(route`/v1/charges/${charge}/proof`, query);
  }

  getStatementProof(settlement: string, query?: { member?: string }): Promise<Audit.Proof> {
    return this.http.get(route`/v1/settlements/${settlement}/proof`, query);
  }

  listLoggedEvents(
    query?: Paging & { stream?: string; type?: string },
  ): Promise<List<Audit.LoggedEvent>> {
    return this.http.get('/v1/events', query);
  }
}
