import { Module } from '@nestjs/common';
import { Transfers } from '#kernel/ledger';
import type { Feature } from '#kernel/projections';
import { AccountsModule, Sweeper } from '#payments/accounts';
import { ChargesModule, continueRights } from '#payments/charges';
import { MembersModule } from '#payments/members';
import { Bills } from './bills.js';
import { CardKeys } from './card-keys.js';
import {
  ChallengeCardHandler,
  EndCardSessionHandler,
  StartCardSessionHandler,
} from './card-sessions.commands.js';
import { TransferBetweenCardsHandler } from './card-transfer.commands.js';
import {
  CardAuthenticated,
  CardIssued,
  cardSlice,
  CardValueExpired,
  DestinationRegistered,
  TransferSigned,
} from './card.js';
import { IssueCardsHandler, SetCardBlockedHandler } from './cards.commands.js';
import { CardsController } from './cards.controller.js';
import { cards, terminals } from './cards.projection.js';
import {
  GetCardHandler,
  ListCardsHandler,
  ListRingKeysHandler,
  ListTerminalsHandler,
} from './cards.queries.js';
import { Challenges } from './challenges.js';
import { HoldersController } from './holders.controller.js';
import { expireCard, retireIfEmpty } from './lifecycle.js';
import { TerminalEnrolled, TerminalRevoked, terminalSlice } from './terminal.js';
import {
  EnrolTerminalHandler,
  RegisterDestinationHandler,
  RevokeTerminalHandler,
} from './terminals.commands.js';

export const cardsFeature: Feature = {
  events: [
    CardIssued,
    CardAuthenticated,
    CardValueExpired,
    TransferSigned,
    DestinationRegistered,
    TerminalEnrolled,
    TerminalRevoked,
  ],
  slices: [cardSlice, terminalSlice],
  projections: [cards, terminals],
  // A card's account has no user.
  vaultReferences: (event) => (CardIssued.is(event) ? [{ id: event.stream }] : []),
};

@Module({
  imports: [MembersModule, AccountsModule, ChargesModule],
  controllers: [CardsController, HoldersController],
  providers: [
    CardKeys,
    Challenges,
    Bills,
    IssueCardsHandler,
    SetCardBlockedHandler,
    ChallengeCardHandler,
    StartCardSessionHandler,
    EndCardSessionHandler,
    TransferBetweenCardsHandler,
    EnrolTerminalHandler,
    RevokeTerminalHandler,
    RegisterDestinationHandler,
    GetCardHandler,
    ListCardsHandler,
    ListTerminalsHandler,
    ListRingKeysHandler,
  ],
})
export class CardsModule {
  constructor(transfers: Transfers, sweeper: Sweeper) {
    // In this order: a card with more rights to send, or with value to lose, is not retired yet.
    transfers.followUps.push(
      continueRights,
      (stream, _, now) => expireCard(stream, now),
      retireIfEmpty,
    );
    sweeper.watch('card_expiry', cards, { index: 'byDue' }, expireCard);
  }
}
