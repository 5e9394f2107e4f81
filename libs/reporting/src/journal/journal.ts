import { EventCatalog, type LedgerEvent, type Log, matchesHash, postingsOf } from '#kernel/ledger';
import { type Amount, formatDecimal, movements } from '#kernel/money';
import { SetupError } from '#stores/drivers';
import { SpillStore } from '#verifier';

/** What a transaction is tagged with, where its event has it. */
const TAGS = ['resource', 'reference', 'charge'] as const;

/**
 * Percent-encodes all but a few plain characters. In a journal, a line break would begin a posting, a
 * comma a tag and brackets a date, and what is not ASCII is unreadable in some locales.
 */
const plain = (text: string): string =>
  text
    .toWellFormed()
    .replace(/[^\w./?=&@+~-]/gu, (character) =>
      Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
    );

const accountOf = (book: string): string => book.split(':').map(plain).join(':');
const commodityOf = (code: string): string =>
  /^[A-Za-z]+$/.test(code) ? code : `"${plain(code)}"`;

/** A journal for hledger: a transaction for each event that moves money, and an assertion on each posting. */
export async function* journal(log: Log, catalog: EventCatalog): AsyncGenerator<string> {
  const notes = new SpillStore();
  const writer = new JournalWriter(notes, catalog);
  try {
    yield '; A positive balance is owed to the owner of the account. Text is percent-encoded.\n';
    for await (const page of log.pages(log.start, await log.head())) {
      yield page.map((event) => writer.entry(event)).join('');
      notes.tidy();
    }
  } finally {
    notes.close();
  }
}

class JournalWriter {
  private readonly balances;
  private readonly declared;
  private date = '';

  constructor(
    notes: SpillStore,
    private readonly catalog: EventCatalog,
  ) {
    this.balances = notes.table<Amount>('balance');
    this.declared = notes.table<true>('declared');
  }

  entry(written: LedgerEvent): string {
    if (!matchesHash(written)) {
      throw new SetupError(
        `Event ${written.revision} of ${written.stream} does not match its hash, so the journal ends before it.`,
      );
    }
    const event = this.catalog.upcast(written);
    const moved = movements(postingsOf(event)).filter(({ amount }) => amount !== 0n);
    if (moved.length === 0) return '';

    const directives: string[] = [];
    const postings = moved.map(({ book, amount, currency }) => {
      const [account, commodity] = [accountOf(book), commodityOf(currency)];
      const needed = [`commodity 0.000000 ${commodity}`, `account ${account}`];
      directives.push(...needed.filter((directive) => this.declared.claim(directive)));
      const balance = (this.balances.get(`${book} ${currency}`) ?? 0n) + amount;
      this.balances.set(`${book} ${currency}`, balance);
      return `    ${account}  ${formatDecimal(amount)} ${commodity} = ${formatDecimal(balance)} ${commodity}`;
    });
    return ['', ...directives, ...this.heading(event), ...postings, ''].join('\n');
  }

  /**
   * hledger checks assertions in the order of their dates, and clocks can disagree with the log. So a
   * date never goes back, and the event's own is then the secondary one.
   */
  private heading({ stream, revision, type, time, data }: LedgerEvent): string[] {
    const own = time.slice(0, 10);
    if (own > this.date) this.date = own;
    const facts = data as Partial<Record<'id' | (typeof TAGS)[number], string>>;
    const code = facts.id === undefined ? '' : ` (${plain(facts.id)})`;
    const tags = TAGS.flatMap((tag) =>
      facts[tag] === undefined ? [] : `${tag}:${plain(facts[tag])}`,
    );
    return [
      `${this.date}${own < this.date ? `=${own}` : ''}${code} ${type}`,
      `    ; ${[`event:${stream}/${revision}`, `time:${time}`, ...tags].join(', ')}`,
    ];
  }
}
