import { PeersMethods } from './generated/methods.js';
import type * as Schemas from './generated/schemas.js';
import { route } from './transport.js';

export type Root = Schemas.RootBody;
export type HouseTerms = Schemas.HouseRequest;
export type OwnHouse = Schemas.OwnHouseReply;
export type SignedDirectory = Schemas.SignedDirectory;
export type Line = Schemas.Line;
export type Reconciliation = Schemas.ReconciliationReply;

/** An operator's calls about other clearing houses, as `client.peers`. A seller needs none of them. */
export class PeersClient extends PeersMethods {
  /** Name the root, whose directory this house follows. It takes the root's `getOwnHouse()` as it is. */
  setRoot({ url, key }: Root): Promise<OwnHouse> {
    return this.http.put('/v1/house/root', { url, key });
  }

  /** Admit a house to the directory. It takes that house's `getOwnHouse()` as it is. */
  admitHouse(id: string, { name, url, key, installation }: HouseTerms): Promise<void> {
    return this.http.put(route`/v1/houses/${id}`, { name, url, key, installation });
  }
}
