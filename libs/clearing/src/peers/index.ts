import type { Feature } from '#api/feature';
import { Relay } from '#payments/charges';
import { AdmitHouseController, AdmitHouseHandler } from './directory/admit-house.js';
import { copySlice, DirectoryAdopted, RootSet } from './directory/copy.js';
import { GetDirectoryHandler } from './directory/get-directory.js';
import { GetOwnHouseHandler } from './directory/get-own-house.js';
import { Houses } from './directory/houses.js';
import { HouseAdmitted, HouseRemoved, MembersListed, registrySlice } from './directory/registry.js';
import { RemoveHouseHandler } from './directory/remove-house.js';
import { Root } from './directory/root.js';
import { SyncDirectoryController, SyncDirectoryHandler } from './directory/sync-directory.js';
import { HouseKey } from './house-key.js';
import { PeerInbox } from './inbox.js';
import { PeerLink } from './peer-link.js';
import { publicEvents } from './public-events.js';
import { ReceiveMessageController } from './receive-message.js';
import {
  bookingsSlice,
  PeerRedeliveryBooked,
  PeerRefundBooked,
  PeerSaleBooked,
} from './trade/booking.js';
import { PeerEntries } from './trade/entries.js';
import { peerEntries } from './trade/entries.projection.js';
import { EntryFetcher, followedSlice, PeerFollowed } from './trade/entry-fetcher.js';
import { PeerBookings } from './trade/peer-bookings.js';
import { PeerRelay } from './trade/peer-relay.js';
import { ReconcileHandler } from './trade/reconcile.js';
import { RelayedRequests } from './trade/relayed-requests.js';

export { PeerRedeliveryBooked, PeerRefundBooked, PeerSaleBooked } from './trade/booking.js';

export const peersFeature: Feature = {
  events: [
    ...[HouseAdmitted, HouseRemoved, MembersListed, RootSet, DirectoryAdopted],
    ...[PeerSaleBooked, PeerRefundBooked, PeerRedeliveryBooked, PeerFollowed],
  ],
  slices: [registrySlice, copySlice, bookingsSlice, followedSlice],
  projections: [peerEntries],
  publicEvents,
  tasks: [Houses, EntryFetcher],
  providers: [
    HouseKey,
    PeerLink,
    PeerInbox,
    Root,
    RelayedRequests,
    PeerEntries,
    PeerBookings,
    AdmitHouseHandler,
    SyncDirectoryHandler,
    { provide: Relay, useClass: PeerRelay },
  ],
  endpoints: {
    Peers: [
      ReceiveMessageController,
      AdmitHouseController,
      RemoveHouseHandler,
      SyncDirectoryController,
      GetOwnHouseHandler,
      GetDirectoryHandler,
      ReconcileHandler,
    ],
  },
};
