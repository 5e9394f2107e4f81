import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ItemQuery, OPTIONAL, QueryEndpoint } from '#api/http';
import { type Context, fail, problem } from '#kernel/ledger';
import { ChargeFinder } from '#payments/charges';
import { type Proof, type Role, ROLES } from '#sdk/seals';
import { SettlementFinder } from '../settlement-finder.js';
import { sidesOf } from '../sides.js';
import { ProofReply } from './proofs.shapes.js';
import { Prover } from './prover.js';

const notSealed = problem(
  'not_sealed',
  409,
  "The charge's period is not settled yet, so it has no seal. Ask again after the next settlement.",
);

const otherSide = problem(
  'forbidden',
  403,
  'The caller is not on that side of the charge.',
  'role',
);

export class ProveCharge extends ItemQuery<Proof> {
  context!: Context;
  id!: string;
  @Choice('Whose view. Where absent, the first of these that the caller may see.', ROLES, OPTIONAL)
  role?: Role;
}

@QueryEndpoint(ProveCharge, 'GET /v1/charges/:id/proof', {
  summary: 'Get a proof of a settled charge and its statement, to verify offline',
  callers: ['operator', 'member'],
  reply: ProofReply,
  operationId: 'getChargeProof',
})
export class ProveChargeHandler implements IQueryHandler<ProveCharge> {
  constructor(
    private readonly charges: ChargeFinder,
    private readonly settled: SettlementFinder,
    private readonly prover: Prover,
  ) {}

  async execute({ context, id, role: asked }: ProveCharge): Promise<Proof> {
    const charged = await this.charges.find(id);
    const sides = sidesOf(context, charged.data);
    const [role, member] = [...sides].find(([side]) => side === (asked ?? side)) ?? fail(otherSide);

    const event = await this.settled.logged(charged);
    const seal = (await this.settled.completionFor(event))?.data.seal ?? fail(notSealed);
    return this.prover.prove(seal, member, { event, role });
  }
}
