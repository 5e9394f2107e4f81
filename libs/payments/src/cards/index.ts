import type { Feature } from '#api/feature';
import { continueRights } from '#payments/charges';
import { Bills } from './bills.js';
import { CardKeys } from './card-keys.js';
import {
  CardAuthenticated,
  CardIssued,
  cardSlice,
  CardValueExpired,
  DestinationRegistered,
  TransferSigned,
} from './card.js';
import { cards, terminals } from './cards.projection.js';
import { ChallengeCardHandler } from './challenge-card.js';
import { Challenges } from './challenges.js';
import { EndCardSessionHandler } from './end-card-session.js';
import { EnrolTerminalHandler } from './enrol-terminal.js';
import { GetCardHandler } from './get-card.js';
import { IssueCardsController, IssueCardsHandler } from './issue-cards.js';
import { expireCard, retireIfEmpty } from './lifecycle.js';
import { ListCardBalancesHandler } from './list-card-balances.js';
import { ListCardsHandler } from './list-cards.js';
import { ListRingKeysHandler } from './list-ring-keys.js';
import { ListTerminalsHandler } from './list-terminals.js';
import { publicEvents } from './public-events.js';
import { RegisterDestinationHandler } from './register-destination.js';
import { RevokeTerminalHandler } from './revoke-terminal.js';
import { SetCardBlockedController, SetCardBlockedHandler } from './set-card-blocked.js';
import { StartCardSessionController, StartCardSessionHandler } from './start-card-session.js';
import { TerminalEnrolled, TerminalRevoked, terminalSlice } from './terminal.js';
import { TopUpCardController } from './top-up-card.js';
import { TransferBetweenCardsHandler } from './transfer-between-cards.js';

export { CardIssued, cardSlice, CardValueExpired, RETIRED } from './card.js';
export { expireCard } from './lifecycle.js';
export { TerminalEnrolled, TerminalRevoked } from './terminal.js';
export { cards } from './cards.projection.js';
export { cardReply } from './cards.replies.js';
export { CardReply } from './cards.shapes.js';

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
  publicEvents,
  sweeps: [
    { name: 'card_expiry', projection: cards, range: { index: 'byDue' }, decide: expireCard },
  ],
  transferFollowUps: [
    // In this order: a card with more rights to send, or with value to lose, is not retired yet.
    continueRights,
    (stream, _, now) => expireCard(stream, now),
    retireIfEmpty,
  ],
  providers: [
    CardKeys,
    Challenges,
    Bills,
    StartCardSessionHandler,
    IssueCardsHandler,
    SetCardBlockedHandler,
  ],
  endpoints: {
    'Using cards': [
      ChallengeCardHandler,
      StartCardSessionController,
      EndCardSessionHandler,
      TransferBetweenCardsHandler,
      RegisterDestinationHandler,
    ],
    'Issuing cards': [
      IssueCardsController,
      SetCardBlockedController,
      GetCardHandler,
      ListCardsHandler,
      ListTerminalsHandler,
      ListRingKeysHandler,
      EnrolTerminalHandler,
      RevokeTerminalHandler,
      TopUpCardController,
    ],
    Lookups: [ListCardBalancesHandler],
  },
};
