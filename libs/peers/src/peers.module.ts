import { Module } from '@nestjs/common';
import { AccountsModule } from '#accounts';
import { ChargesModule } from '#charges';
import { MembersModule } from '#members';
import type { Feature } from '#projections';
import { SessionsModule } from '#sessions';
import { SettlementModule } from '#settlement';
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
import { Link } from './link.js';
import { PeersController } from './peers.controller.js';
import { ReceptionController } from './reception.controller.js';
import { Reception } from './reception.js';
import {
  bookingsSlice,
  PeerRedeliveryBooked,
  PeerRefundBooked,
  PeerSaleBooked,
} from './trade/booking.js';
import { Bookkeeper } from './trade/bookkeeper.js';
import { Entries } from './trade/entries.js';
import { peerEntries } from './trade/entries.projection.js';
import { Fetcher, followedSlice, PeerFollowed } from './trade/fetcher.js';
import { Issuer } from './trade/issuer.js';
import { ReconcileHandler } from './trade/reconciliation.js';
import { Relayer } from './trade/relayer.js';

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
