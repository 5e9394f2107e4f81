import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { SealKeys, settlementNotFound, settlementNumber } from '#clearing/settlement';
import { type Context, fail, invalidField, memberInView, problem } from '#kernel/ledger';
import type { List } from '#kernel/projections';
import { ChargeFinder } from '#payments/charges';
import { type Proof, type Role, type Seal, sealHash } from '#sdk/seals';
import { Settled } from '../settlement-finder.js';
import { sidesOf } from '../sides.js';
import type { SealKeyReply, SealReply } from './proofs.shapes.js';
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

async function sealOf(settled: Settled, id: string): Promise<Seal> {
  return (await settled.completion(settlementNumber(id)))?.data.seal ?? fail(settlementNotFound);
}

export class ListSealKeys extends Query<List<SealKeyReply>> {}

@QueryHandler(ListSealKeys)
export class ListSealKeysHandler implements IQueryHandler<ListSealKeys> {
  constructor(private readonly keys: SealKeys) {}

  async execute(): Promise<List<SealKeyReply>> {
    return { items: await this.keys.published() };
  }
}

export class GetSeal extends Query<SealReply> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetSeal)
export class GetSealHandler implements IQueryHandler<GetSeal> {
  constructor(private readonly settled: Settled) {}

  async execute({ id }: GetSeal): Promise<SealReply> {
    const seal = await sealOf(this.settled, id);
    return { ...seal, hash: sealHash(seal) };
  }
}

export class ProveStatements extends Query<Proof> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly member?: string,
  ) {
    super();
  }
}

@QueryHandler(ProveStatements)
export class ProveStatementsHandler implements IQueryHandler<ProveStatements> {
  constructor(
    private readonly settled: Settled,
    private readonly prover: Prover,
  ) {}

  async execute({ context, id, member }: ProveStatements): Promise<Proof> {
    const whose =
      memberInView(context, member) ?? fail(invalidField('member', 'is required of the operator'));
    return this.prover.prove(await sealOf(this.settled, id), whose);
  }
}

export class ProveCharge extends Query<Proof> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly role?: Role,
  ) {
    super();
  }
}

@QueryHandler(ProveCharge)
export class ProveChargeHandler implements IQueryHandler<ProveCharge> {
  constructor(
    private readonly charges: ChargeFinder,
    private readonly settled: Settled,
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
