import { Module } from '@nestjs/common';
import { SettlementModule } from '#clearing/settlement';
import type { Feature } from '#kernel/projections';
import { AccountsModule } from '#payments/accounts';
import { ChargesModule } from '#payments/charges';
import { MembersModule } from '#payments/members';
import { SessionsModule } from '#payments/sessions';
import { copySlice, DirectoryAdopted, RootSet } from './directory/copy.js';
import {
  AdmitHouseHandler,
  RemoveHouseHandler,
  SyncDirectoryHandler,
} from './directory/directory.commands.js';
import { GetDirectoryHandler, GetOwnHouseHandler } from './directory/directory.queries.js';
import { Houses } from './directory/houses.js';
import { HouseAdmitted, HouseRemoved, MembersListed, registrySlice } from './directory/registry.js';
import { Root } from './directory/root.js';
import { HouseKey } from './house-key.js';
import { Reception } from './inbox.js';
import { Link } from './peer-link.js';
import { PeersController } from './peers.controller.js';
import { ReceptionController } from './receive-message.js';
import {
  bookingsSlice,
  PeerRedeliveryBooked,
  PeerRefundBooked,
  PeerSaleBooked,
} from './trade/booking.js';
import { Entries } from './trade/entries.js';
import { peerEntries } from './trade/entries.projection.js';
import { Fetcher, followedSlice, PeerFollowed } from './trade/entry-fetcher.js';
import { Bookkeeper } from './trade/peer-bookings.js';
import { Relayer } from './trade/peer-relay.js';
import { ReconcileHandler } from './trade/reconciliation.js';
import { Issuer } from './trade/relayed-requests.js';

export const peersFeature: Feature = {
  events: [
    ...[HouseAdmitted, HouseRemoved, MembersListed, RootSet, DirectoryAdopted],
    ...[PeerSaleBooked, PeerRefundBooked, PeerRedeliveryBooked, PeerFollowed],
  ],
  slices: [registrySlice, copySlice, bookingsSlice, followedSlice],
  projections: [peerEntries],
};

@Module({
  imports: [MembersModule, AccountsModule, ChargesModule, SessionsModule, SettlementModule],
  controllers: [PeersController, ReceptionController],
  providers: [
    ...[HouseKey, Link, Reception, Root, Houses],
    ...[
      AdmitHouseHandler,
      RemoveHouseHandler,
      SyncDirectoryHandler,
      GetOwnHouseHandler,
      GetDirectoryHandler,
    ],
    ...[Relayer, Issuer, Entries, Bookkeeper, Fetcher, ReconcileHandler],
  ],
})
export class PeersModule {}
