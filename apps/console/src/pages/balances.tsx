import { formatDecimal, parseDecimal } from '#kernel/money';
import { path, withQuery } from '../api.js';
import { wordsOf } from '../format.js';
import { type Asked, linkTo } from '../place.js';
import type { Audit, BookBalance, List, Lookups, TrialBalance } from '../replies.js';
import { useSession } from '../session.js';
import { Choice, Filters, MemberFilter, type Options } from '../ui/filters.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { moneyColumn, PagedTable, Table } from '../ui/table.js';
import { TimeControl } from '../ui/time-control.js';
import { Id, Money, None, Status } from '../ui/values.js';
import { useQuery } from '../use-query.js';

export function Balances({ owner = 'member', member, asOf }: Asked) {
  const { is } = useSession();
  const kinds: [Lookups.BooksQuery['owner'], string, boolean][] = [
    ['member', is('operator') ? 'Members' : 'Own books', true],
    ['customer', 'Customers', is('operator', 'home')],
    ['resource', 'Resources', is('operator', 'seller')],
    ['operator', 'Operator', is('operator')],
    ['transit', 'Transit', is('operator')],
  ];
  const options: Options = kinds
    .filter(([, , shown]) => shown)
    .map(([kind, label]) => [kind, label]);
  const ofMembers = is('operator') && owner !== 'operator' && owner !== 'transit';
  const linkOf = ({ book, currency }: BookBalance) => linkTo('book', { book, currency, asOf });

  return (
    <Page title="Balances" about="A positive balance is owed to the book’s owner">
      {is('operator') && <TrialBalances />}
      <Filters>
        <Choice label="Kind of book" name="owner" value={owner} options={options} />
        {ofMembers && <MemberFilter value={member} />}
      </Filters>
      <TimeControl asOf={asOf} />
      <Panel>
        <PagedTable<BookBalance>
          address={withQuery('/v1/books', { owner, member: ofMembers ? member : undefined })}
          live={asOf === undefined}
          keyOf={({ book, currency }) => `${book} ${currency}`}
          columns={[
            { title: 'Book', cell: (row) => <BookName book={row.book} href={linkOf(row)} /> },
            ofMembers && { title: 'Member', cell: ({ book }) => book.split(':')[1] },
            { title: 'Currency', cell: ({ currency }) => currency },
            asOf === undefined
              ? moneyColumn('debits')
              : {
                  title: 'Balance then',
                  kind: 'money',
                  cell: (row) => <BalanceThen {...row} asOf={asOf} />,
                },
            asOf === undefined && moneyColumn('credits'),
            moneyColumn('balance', asOf === undefined ? 'Balance' : 'Balance now'),
          ]}
          empty={
            <Empty title="No such books yet">A book appears with the first posting to it.</Empty>
          }
        />
      </Panel>
    </Page>
  );
}

function BookName({ book, href }: { book: string; href: string }) {
  const name = book.split(':').at(-1) ?? book;
  if (book.startsWith('customer:')) return <Id id={name} href={href} />;
  return <a href={href}>{book.startsWith('resource:') ? name : wordsOf(name)}</a>;
}

function BalanceThen({ book, currency, asOf }: BookBalance & { asOf: string }) {
  const { data, error, outdated } = useQuery<Audit.BookHistory>(
    withQuery(path`/v1/books/${book}/history`, { currency, asOf, limit: 1 }),
  );
  if (error) return <span class="failure">{error.message}</span>;
  return (
    <span aria-busy={outdated}>
      {data ? <Money amount={data.balance} currency={currency} bare /> : <None />}
    </span>
  );
}

/** What the other columns leave of the total, so that no kind of book can be forgotten. */
function ofAllMembers({ total, customers, resources, operator, transit }: TrialBalance): string {
  const others = [customers, resources, operator, transit].map(parseDecimal);
  return formatDecimal(others.reduce((rest, amount) => rest - amount, parseDecimal(total)));
}

function TrialBalances() {
  const answer = useQuery<List<TrialBalance>>('/v1/trial-balance', { whole: true, live: true });
  return (
    <Panel title="Trial balance" about="As of now. In each currency, all books sum to zero.">
      <Loaded answer={answer}>
        {({ items }) => (
          <Table
            rows={items.map((row) => ({ ...row, members: ofAllMembers(row) }))}
            columns={[
              { title: 'Currency', cell: ({ currency }) => <strong>{currency}</strong> },
              moneyColumn('customers'),
              moneyColumn('members'),
              moneyColumn('resources'),
              moneyColumn('operator'),
              moneyColumn('transit', 'In transit'),
              {
                title: 'Sum',
                cell: ({ total }) => (
                  <Status status={parseDecimal(total) === 0n ? 'balanced' : 'unbalanced'} />
                ),
              },
            ]}
            empty={<Empty title="No money has moved yet" />}
          />
        )}
      </Loaded>
    </Panel>
  );
}
