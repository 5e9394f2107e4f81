import { PeersMethods } from './generated/methods.js';
import type * as Schemas from './generated/schemas.js';

export type Root = Schemas.RootBody;
export type HouseTerms = Schemas.HouseRequest;
export type OwnHouse = Schemas.OwnHouseReply;
export type SignedDirectory = Schemas.SignedDirectory;
export type Line = Schemas.Line;
export type Reconciliation = Schemas.ReconciliationReply;

/** An operator's calls about other clearing houses, as `client.peers`. A seller needs none of them. */
export class PeersClient extends PeersMethods {}
