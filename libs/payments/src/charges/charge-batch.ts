import { Body, Controller } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { getSchemaPath } from '@nestjs/swagger';
import {
  Caller,
  checks,
  Faults,
  Field,
  OPTIONAL,
  pathText,
  problemBody,
  ProblemReply,
  Route,
  shapeFault,
  Text,
  Turns,
} from '#api/http';
import { Clock, fail, invalidField, type MemberContext } from '#kernel/ledger';
import { ChargeCustomer } from './charge-customer.js';
import { ChargeReply, ChargeRequest } from './charges.shapes.js';
import { Relay } from './relay.js';

const MAX_ITEMS = 1000;
/** A seller's further batches wait, so that its items cannot crowd out other sellers' charges. */
const ITEMS_AT_ONCE = 2000;

class BatchItem extends ChargeRequest {
  @Text('As the `Idempotency-Key` of a single charge', OPTIONAL) idempotencyKey?: string;
}

// An item's own faults are found later, so that they fail only that item.
const anyItems = checks.listOf(() => undefined, 0, MAX_ITEMS);

class BatchRequest {
  @Field('The charges', anyItems, { type: [BatchItem] }) items!: unknown[];
}

class BatchReply {
  @Field('For each item in turn, its charge or its problem', anyItems, {
    type: 'array',
    items: { oneOf: [ChargeReply, ProblemReply].map((shape) => ({ $ref: getSchemaPath(shape) })) },
  })
  items!: object[];
}

@Controller()
export class ChargeBatchController {
  private readonly turns = new Turns(ITEMS_AT_ONCE);

  constructor(
    private readonly commands: CommandBus,
    private readonly relay: Relay,
    private readonly faults: Faults,
    private readonly clock: Clock,
  ) {}

  @Route('POST /v1/charges/batch', {
    summary: 'Make many charges, each of which succeeds or fails alone',
    callers: ['seller'],
    reply: BatchReply,
    creates: true,
  })
  async chargeBatch(
    @Caller() context: MemberContext,
    @Body() { items }: BatchRequest,
  ): Promise<BatchReply> {
    const refused = (error: unknown) =>
      problemBody(this.faults.problemOf(error, context.correlationId));
    const replies = await this.turns.run(context.member, items.length + 1, () => {
      const started = { ...context, now: this.clock.now() };
      return Promise.all(
        items.map((item, index) => this.charge(started, item, String(index)).catch(refused)),
      );
    });
    return { items: replies };
  }

  private async charge(batch: MemberContext, item: unknown, index: string): Promise<object> {
    const fault = shapeFault(BatchItem, item);
    if (fault)
      fail(invalidField(pathText(['items', index, ...(fault.path ?? [])]), fault.complaint));
    // No header can hold a line break, so no single charge has such a key.
    const {
      idempotencyKey = batch.idempotencyKey && `${batch.idempotencyKey}\n${index}`,
      ...request
    } = item as BatchItem;
    const context = { ...batch, idempotencyKey };
    return this.relay.or('charge', context, request, () =>
      this.commands.execute(new ChargeCustomer(context, request)),
    );
  }
}
