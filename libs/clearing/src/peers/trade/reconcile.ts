import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import {
  Choice,
  Count,
  Currency,
  Flag,
  FreshnessQuery,
  Money,
  Name,
  Nested,
  NestedList,
  OPTIONAL,
  QueryEndpoint,
  Time,
} from '#api/http';
import { fail } from '#kernel/ledger';
import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#kernel/money';
import { Houses } from '../directory/houses.js';
import { houseNotFound } from '../directory/registry.js';
import { PeerLink, peerUnavailable } from '../peer-link.js';
import { PeerEntries } from './entries.js';
import { BooksAnswer, type BooksRequest, Line, MAX_DIFFERENCES } from './trade.shapes.js';

class TotalReply {
  @Choice('Whose customers bought', ['here', 'there']) issuer!: 'here' | 'there';
  @Currency('The currency') currency!: string;
  @Money("Charges less refunds, in this house's books") here!: Decimal;
  @Money("The same in the peer's") there!: Decimal;
}

class DifferenceReply {
  @Choice('Whose customer bought', ['here', 'there']) issuer!: 'here' | 'there';
  @Nested('As this house has it, if it does', Line, OPTIONAL) here?: Line;
  @Nested('As the peer has it, if it does', Line, OPTIONAL) there?: Line;
}

export class ReconciliationReply {
  @Name('The peer') peer!: string;
  @Flag('Whether both have the same charges and refunds') agree!: boolean;
  @Count('How many they have alike') matched!: number;
  @Count('How many differ') differing!: number;
  @NestedList('For each direction and currency', TotalReply) totals!: TotalReply[];
  @NestedList(`The first ${MAX_DIFFERENCES} that differ`, DifferenceReply)
  differences!: DifferenceReply[];
}

export class Reconcile extends IntersectionType(Query<ReconciliationReply>, FreshnessQuery) {
  id!: string;
  @Time('Only what its issuer recorded from this time on', OPTIONAL) from?: string;
  @Time('And before this one', OPTIONAL) to?: string;
}

/** Reads both houses' lines side by side, a page at a time, in each direction. */
@QueryEndpoint(Reconcile, 'GET /v1/houses/:id/reconciliation', {
  summary: "Compare this house's books with a peer's",
  callers: ['operator'],
  reply: ReconciliationReply,
})
export class ReconcileHandler implements IQueryHandler<Reconcile> {
  constructor(
    private readonly houses: Houses,
    private readonly entries: PeerEntries,
    private readonly link: PeerLink,
  ) {}

  async execute({ id: peer, from, to }: Reconcile): Promise<ReconciliationReply> {
    const house = (await this.houses.recent()).peerWith('id', peer) ?? fail(houseNotFound);
    const here = (side: BooksRequest['side']) =>
      linesOf((cursor) => this.entries.lines(peer, { side, from, to, cursor }));
    const there = (side: BooksRequest['side']) =>
      ordered(
        peer,
        linesOf((cursor) => this.link.ask(house, 'books', { side, from, to, cursor }, BooksAnswer)),
      );

    const report: ReconciliationReply = {
      peer,
      agree: true,
      matched: 0,
      differing: 0,
      totals: [],
      differences: [],
    };
    for await (const pair of pairs(here('issued'), there('booked')))
      count(report, { issuer: 'here', ...pair });
    for await (const pair of pairs(here('booked'), there('issued')))
      count(report, { issuer: 'there', ...pair });
    return report;
  }
}

async function* linesOf(
  page: (cursor?: string) => Promise<BooksAnswer>,
): AsyncGenerator<Line, undefined> {
  for (let answer = await page(); ; answer = await page(answer.next)) {
    yield* answer.items;
    if (answer.next === undefined || answer.items.length === 0) return;
  }
}

type Lines = AsyncGenerator<Line, undefined>;

const placeOf = (line: Line | undefined): string => (line ? `${line.time} ${line.id}` : '~');

/** Lines out of order would be paired wrongly, and pages that go round would never end. */
async function* ordered(peer: string, lines: Lines): Lines {
  let reached = '';
  for await (const line of lines) {
    if (placeOf(line) <= reached) fail(peerUnavailable(peer, 'gave its lines out of order'));
    reached = placeOf(line);
    yield line;
  }
}

/** Both are in the order of time and id. */
async function* pairs(ours: Lines, theirs: Lines): AsyncGenerator<Omit<DifferenceReply, 'issuer'>> {
  let [here, there] = [(await ours.next()).value, (await theirs.next()).value];
  while (here ?? there) {
    const [takeOurs, takeTheirs] = [
      placeOf(here) <= placeOf(there),
      placeOf(there) <= placeOf(here),
    ];
    yield { here: takeOurs ? here : undefined, there: takeTheirs ? there : undefined };
    if (takeOurs) here = (await ours.next()).value;
    if (takeTheirs) there = (await theirs.next()).value;
  }
}

const COMPARED = ['kind', 'home', 'seller', 'currency', 'wholesale'] as const;

function count(report: ReconciliationReply, pair: DifferenceReply): void {
  const { issuer, here, there } = pair;
  for (const side of ['here', 'there'] as const) {
    const line = pair[side];
    if (!line) continue;
    let total = report.totals.find(
      (each) => each.issuer === issuer && each.currency === line.currency,
    );
    if (!total)
      report.totals.push((total = { issuer, currency: line.currency, here: ZERO, there: ZERO }));
    total[side] = addToDecimal(
      total[side],
      parseDecimal(line.wholesale) * (line.kind === 'refund' ? -1n : 1n),
    );
  }
  if (COMPARED.every((field) => here?.[field] === there?.[field])) {
    report.matched++;
    return;
  }
  report.agree = false;
  if (report.differing++ < MAX_DIFFERENCES) report.differences.push(pair);
}
