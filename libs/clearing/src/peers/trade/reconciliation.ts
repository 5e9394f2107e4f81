import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail } from '#kernel/ledger';
import { addToDecimal, parseDecimal, ZERO } from '#kernel/money';
import { Houses } from '../directory/houses.js';
import { houseNotFound } from '../directory/registry.js';
import { PeerLink, peerUnavailable } from '../peer-link.js';
import { PeerEntries } from './entries.js';
import {
  BooksAnswer,
  type BooksRequest,
  type DifferenceReply,
  type Line,
  MAX_DIFFERENCES,
  type ReconciliationQuery,
  type ReconciliationReply,
} from './trade.shapes.js';

export class Reconcile extends Query<ReconciliationReply> {
  constructor(
    readonly peer: string,
    readonly query: ReconciliationQuery,
  ) {
    super();
  }
}

/** Walks both houses' lines side by side, a page at a time, in each direction. */
@QueryHandler(Reconcile)
export class ReconcileHandler implements IQueryHandler<Reconcile> {
  constructor(
    private readonly houses: Houses,
    private readonly entries: PeerEntries,
    private readonly link: PeerLink,
  ) {}

  async execute({ peer, query: { from, to } }: Reconcile): Promise<ReconciliationReply> {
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
