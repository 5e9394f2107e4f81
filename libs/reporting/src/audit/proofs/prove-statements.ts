import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, Name, OPTIONAL, QueryEndpoint } from '#api/http';
import { type Context, fail, invalidField, memberInView } from '#kernel/ledger';
import type { Proof } from '#sdk/seals';
import { SettlementFinder } from '../settlement-finder.js';
import { sealOf } from './proofs.replies.js';
import { ProofReply } from './proofs.shapes.js';
import { Prover } from './prover.js';

export class ProveStatements extends ItemQuery<Proof> {
  context!: Context;
  id!: string;
  @Name('Whose statements. The operator must say.', OPTIONAL) member?: string;
}

@QueryEndpoint(ProveStatements, 'GET /v1/settlements/:id/proof', {
  summary: "Get a proof of a member's statements, to verify offline",
  callers: ['operator', 'member'],
  reply: ProofReply,
  operationId: 'getStatementProof',
})
export class ProveStatementsHandler implements IQueryHandler<ProveStatements> {
  constructor(
    private readonly settled: SettlementFinder,
    private readonly prover: Prover,
  ) {}

  async execute({ context, id, member }: ProveStatements): Promise<Proof> {
    const whose =
      memberInView(context, member) ?? fail(invalidField('member', 'is required of the operator'));
    return this.prover.prove(await sealOf(this.settled, id), whose);
  }
}
