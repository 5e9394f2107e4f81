import type * as Audience from './audience.types.js';
import { AudienceMethods } from './generated/methods.js';
import type { Paging } from './types.js';

/** Accesses, sessions, customers and revenue, as `client.audience`. */
export class AudienceClient extends AudienceMethods {
  getAudience({ by, ...query }: Audience.Query & Paging = {}): Promise<Audience.Report> {
    return this.http.get('/v1/audience', { ...query, by: by?.join(',') });
  }

  getAudienceFile({ by, ...query }: Audience.Query = {}): Promise<string> {
    return this.http.get('/v1/audience.csv', { ...query, by: by?.join(',') });
  }
}
