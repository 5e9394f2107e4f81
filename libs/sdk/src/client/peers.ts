import { type CallOptions, route, type Transport } from './transport.js';
import type { Decimal } from './types.js';

export interface Root {
  url: string;
  key: string;
}

export interface HouseTerms extends Root {
  name: string;
  installation: string;
}

export interface OwnHouse {
  key: string;
  installation: string;
  root?: Root;
  id?: string;
  version?: number;
  adoptedAt?: string;
  unlisted: string[];
}

export interface SignedDirectory {
  directory: {
    version: number;
    houses: (HouseTerms & { id: string; removed: boolean; members: string[] })[];
  };
  root: string;
  signature: string;
}

export interface Line {
  id: string;
  kind: 'charge' | 'refund';
  time: string;
  home: string;
  seller: string;
  currency: string;
  wholesale: Decimal;
}

export interface Reconciliation {
  peer: string;
  agree: boolean;
  matched: number;
  differing: number;
  totals: { issuer: 'here' | 'there'; currency: string; here: Decimal; there: Decimal }[];
  differences: { issuer: 'here' | 'there'; here?: Line; there?: Line }[];
}

/** An operator's calls about other clearing houses, as `client.peers`. A seller needs none of them. */
export class PeersClient {
  constructor(private readonly http: Transport) {}

  getOwnHouse(): Promise<OwnHouse> {
    return this.http.get('/v1/house');
  }

  setRoot({ url, key }: Root): Promise<OwnHouse> {
    return this.http.put('/v1/house/root', { url, key });
  }

  syncDirectory(options?: CallOptions): Promise<OwnHouse> {
    return this.http.post('/v1/house/sync', {}, options);
  }

  getDirectory(): Promise<SignedDirectory> {
    return this.http.get('/v1/directory');
  }

  admitHouse(id: string, { name, url, key, installation }: HouseTerms): Promise<void> {
    return this.http.put(route`/v1/houses/${id}`, { name, url, key, installation });
  }

  removeHouse(id: string): Promise<void> {
    return this.http.delete(route`/v1/houses/${id}`);
  }

  reconcile(peer: string, span?: { from?: string; to?: string }): Promise<Reconciliation> {
    return this.http.get(route`/v1/houses/${peer}/reconciliation`, span);
  }
}
