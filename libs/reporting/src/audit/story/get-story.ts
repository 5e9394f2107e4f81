import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, Nested, NestedList, QueryEndpoint } from '#api/http';
import {
  ACCOUNT,
  accountSlice,
  categoryOf,
  type Context,
  EventCatalog,
  HoldCaptured,
  holdKey,
  Ledger,
  type LedgerEvent,
  Log,
  type LoggedEvent,
  maySee,
} from '#kernel/ledger';
import { type Freshness, ReadModels } from '#kernel/projections';
import { type Charge, ChargeFinder, chargeReply, ChargeReply } from '#payments/charges';
import { eventsAt, newestFirst, type Pointer } from '../pointers.js';
import { SettlementFinder } from '../settlement-finder.js';
import { sidesOf } from '../sides.js';
import { stepOf } from './steps.js';
import { mentions, SUBJECTS } from './story.projection.js';
import { StepReply } from './story.shapes.js';

const STEPS_OF_A_KIND = 100;

export class StoryReply {
  @Nested('The charge', ChargeReply) charge!: ChargeReply;
  @NestedList("In the log's order, with the latest 100 of each kind", StepReply)
  steps!: StepReply[];
}

export class GetStory extends ItemQuery<StoryReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetStory, 'GET /v1/charges/:id/story', {
  summary: "Get a charge's story, from its session to its settlement",
  callers: ['operator', 'member'],
  reply: StoryReply,
  operationId: 'getChargeStory',
})
export class GetStoryHandler implements IQueryHandler<GetStory> {
  constructor(
    private readonly charges: ChargeFinder,
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly catalog: EventCatalog,
    private readonly readModels: ReadModels,
    private readonly settled: SettlementFinder,
  ) {}

  async execute({ context, id, ...freshness }: GetStory): Promise<StoryReply> {
    const charged = await this.charges.find(id);
    const roles = [...sidesOf(context, charged.data).keys()];
    const logged = await this.settled.logged(charged);
    const completion = await this.settled.completionFor(logged);
    const events = await eventsAt(this.log, [
      charged,
      ...(await this.holdOf(charged)),
      ...(await this.mentionsOf(charged.data, logged, freshness)),
      ...(completion ? [completion] : []),
    ]);

    const steps: StepReply[] = [];
    for (const event of events) {
      const atHome = roles.includes('home') && (await this.isHomeOf(context, event));
      const sides = roles.filter((role) => atHome || role !== 'home');
      const step = stepOf(this.catalog.upcast(event), sides, charged.data.currency);
      if (step) steps.push(step);
    }
    return { charge: chargeReply(charged.data, charged.time), steps };
  }

  /** A capture is followed at once by what it pays. */
  private holdOf({ stream, revision }: LedgerEvent): Promise<Pointer[]> {
    return this.ledger.read(stream, (account) => {
      const before = account.at(revision - 1);
      if (!HoldCaptured.is(before)) return [];
      const placed = account.recall(holdKey(before.data.id));
      return placed ? [placed, before] : [];
    });
  }

  private async mentionsOf(
    { id, session, seller }: Charge,
    { position }: LoggedEvent,
    { stale }: Freshness,
  ): Promise<Pointer[]> {
    const latest = async (subject: string, limit = STEPS_OF_A_KIND, above?: string) => {
      const range = { index: 'bySubject', equal: [subject], above };
      return (await this.readModels.page(mentions, range, { limit, stale })).items;
    };
    const lastBefore = (subject: string) => latest(subject, 1, newestFirst(position));
    const found = await Promise.all([
      latest(SUBJECTS.session(session)),
      lastBefore(SUBJECTS.renewal(session)),
      lastBefore(SUBJECTS.validation(session, seller)),
      latest(SUBJECTS.redelivery(id)),
      latest(SUBJECTS.transfer(id)),
      latest(SUBJECTS.refund(id)),
      latest(SUBJECTS.dispute(id)),
    ]);
    return found.flat();
  }

  /** A right can go to a card of another home, and what is done with it there is that home's business. */
  private async isHomeOf(context: Context, { stream }: LedgerEvent): Promise<boolean> {
    if (categoryOf(stream) !== ACCOUNT) return true;
    const account = await this.ledger.read(stream, (view) => view.state(accountSlice));
    return account !== null && maySee(context, account.home);
  }
}
