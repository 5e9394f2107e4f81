import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Text, Time } from '#api/http';
import { type Context, timeOf } from '#kernel/ledger';
import { CHALLENGE_MS, Challenges } from './challenges.js';
import { ChallengeRequest } from './holders.shapes.js';

export class ChallengeReply {
  @Text('For the card to sign. It works once.') challenge!: string;
  @Time('When it stops working') expiresAt!: string;
}

export class ChallengeCard extends IntersectionType(Command<ChallengeReply>, ChallengeRequest) {
  context!: Context;
}

/** It asks no store, and so answers alike for a card that does not exist. */
@CommandEndpoint(ChallengeCard, 'POST /v1/card-challenges', {
  summary: 'Get a challenge for a card',
  callers: ['anyone'],
  reply: ChallengeReply,
  creates: true,
})
export class ChallengeCardHandler implements ICommandHandler<ChallengeCard> {
  constructor(private readonly challenges: Challenges) {}

  async execute({ context, card }: ChallengeCard): Promise<ChallengeReply> {
    const expiresAt = context.now + CHALLENGE_MS;
    return { challenge: this.challenges.make(card, expiresAt), expiresAt: timeOf(expiresAt) };
  }
}
