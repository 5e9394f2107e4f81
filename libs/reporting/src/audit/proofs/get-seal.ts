import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint, Text } from '#api/http';
import { sealHash } from '#sdk/seals';
import { SettlementFinder } from '../settlement-finder.js';
import { sealOf } from './proofs.replies.js';
import { SealFields } from './proofs.shapes.js';

export class SealReply extends SealFields {
  @Text("The next seal's `previous`. Keep it, and compare it with other members'.") hash!: string;
}

export class GetSeal extends ItemQuery<SealReply> {
  id!: string;
}

@QueryEndpoint(GetSeal, 'GET /v1/settlements/:id/seal', {
  summary: "Get a settlement's seal",
  callers: ['operator', 'member'],
  reply: SealReply,
})
export class GetSealHandler implements IQueryHandler<GetSeal> {
  constructor(private readonly settled: SettlementFinder) {}

  async execute({ id }: GetSeal): Promise<SealReply> {
    const seal = await sealOf(this.settled, id);
    return { ...seal, hash: sealHash(seal) };
  }
}
