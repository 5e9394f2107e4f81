import { Body, Controller, Ip, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { ChallengeCard, EndCardSession, StartCardSession } from './card-sessions.commands.js';
import { TransferBetweenCards } from './card-transfer.commands.js';
import {
  CardSessionReply,
  CardSessionRequest,
  CardTransferReply,
  CardTransferRequest,
  ChallengeReply,
  ChallengeRequest,
  EndingRequest,
  RegistrationReply,
  RegistrationRequest,
} from './holders.shapes.js';
import { RegisterDestination } from './terminals.commands.js';

/** A holder is anonymous, so these take signatures and no API key. */
@ApiTags('Using cards')
@Controller()
export class HoldersController extends BusController {
  @Route('POST /v1/card-challenges', {
    summary: 'Get a challenge for a card',
    callers: ['anyone'],
    reply: ChallengeReply,
    creates: true,
  })
  challengeCard(@Caller() context: Context, @Body() { card }: ChallengeRequest) {
    return this.commands.execute(new ChallengeCard(context, card));
  }

  @Route('POST /v1/card-sessions', {
    summary: 'Answer a challenge, and start a session',
    callers: ['anyone'],
    reply: CardSessionReply,
    creates: true,
  })
  startCardSession(
    @Caller() context: Context,
    @Body() request: CardSessionRequest,
    @Ip() address: string,
  ) {
    return this.commands.execute(new StartCardSession(context, request, address));
  }

  @Route('POST /v1/card-sessions/:id/end', {
    summary: "End a card's session, and so void its unused bills",
    callers: ['anyone'],
  })
  endCardSession(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() { signature }: EndingRequest,
  ) {
    return this.commands.execute(new EndCardSession(context, { id, signature }));
  }

  @Route('POST /v1/card-registrations', {
    summary: 'Register a card at a terminal, as the destination of transfers',
    callers: ['anyone'],
    reply: RegistrationReply,
    creates: true,
  })
  registerDestination(@Caller() context: Context, @Body() request: RegistrationRequest) {
    return this.commands.execute(new RegisterDestination(context, request));
  }

  @Route('POST /v1/card-transfers', {
    summary: 'Move balance and rights from one or more cards to another',
    callers: ['anyone'],
    reply: CardTransferReply,
    creates: true,
  })
  transferBetweenCards(@Caller() context: Context, @Body() request: CardTransferRequest) {
    return this.commands.execute(new TransferBetweenCards(context, request));
  }
}
