import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { GetSeal, ListSealKeys, ProveCharge, ProveStatements } from './proofs.queries.js';
import {
  ChargeProofQuery,
  ProofReply,
  SealKeyReply,
  SealReply,
  StatementProofQuery,
} from './proofs.shapes.js';

@ApiTags('Audit')
@Controller()
export class ProofsController extends BusController {
  @Route('GET /v1/seal-keys', {
    summary: 'List every public key that has signed a seal, oldest first',
    callers: ['anyone'],
    reply: ListOf(SealKeyReply),
  })
  listSealKeys(@Query() _: FreshnessQuery) {
    return this.queries.execute(new ListSealKeys());
  }

  @Route('GET /v1/settlements/:id/seal', {
    summary: "Get a settlement's seal",
    callers: ['operator', 'member'],
    reply: SealReply,
  })
  getSeal(@Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetSeal(id));
  }

  @Route('GET /v1/settlements/:id/proof', {
    summary: "Get a proof of a member's statements, to verify offline",
    callers: ['operator', 'member'],
    reply: ProofReply,
  })
  getStatementProof(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() { member }: StatementProofQuery,
  ) {
    return this.queries.execute(new ProveStatements(context, id, member));
  }

  @Route('GET /v1/charges/:id/proof', {
    summary: 'Get a proof of a settled charge and its statement, to verify offline',
    callers: ['operator', 'member'],
    reply: ProofReply,
  })
  getChargeProof(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() { role }: ChargeProofQuery,
  ) {
    return this.queries.execute(new ProveCharge(context, id, role));
  }
}
