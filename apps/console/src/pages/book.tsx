import { path, withQuery } from '../api.js';
import { timeText, wordsOf } from '../format.js';
import { type Asked, linkTo } from '../place.js';
import type { Audit } from '../replies.js';
import { Page, Panel, Stat } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { moneyColumn, Paged, Table } from '../ui/table.js';
import { TimeControl } from '../ui/time-control.js';
import { Money, Reference, Time } from '../ui/values.js';

export function Book({ book = '', currency, asOf }: Asked) {
  const [owner, , account] = book.split(':');
  return (
    <Page
      title="A book’s history"
      about={<code>{book}</code>}
      actions={
        owner === 'customer' && (
          <a class="button" href={linkTo('rights', { account })}>
            Its redelivery rights
          </a>
        )
      }
    >
      <TimeControl asOf={asOf} />
      <Panel>
        <Paged<Audit.BookHistory>
          address={withQuery(path`/v1/books/${book}/history`, { currency, asOf })}
        >
          {({ balance, currency, asOf, items }) => (
            <>
              <dl>
                <Stat title="Balance" about={`As of ${timeText(asOf)} UTC`}>
                  <Money amount={balance} currency={currency} />
                </Stat>
              </dl>
              <Table
                rows={items.map((item) => ({ ...item, currency }))}
                columns={[
                  { title: 'Event', cell: ({ type }) => wordsOf(type) },
                  { title: 'Time', cell: ({ time }) => <Time time={time} /> },
                  { title: 'Reference', cell: ({ reference }) => <Reference id={reference} /> },
                  moneyColumn('amount'),
                ]}
                empty={
                  <Empty title="Nothing had been posted by then">Move the time forward.</Empty>
                }
              />
            </>
          )}
        </Paged>
      </Panel>
    </Page>
  );
}
