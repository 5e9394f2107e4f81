import { withQuery } from '../api.js';
import { dateText } from '../format.js';
import { type Asked, linkTo } from '../place.js';
import type { Lookups } from '../replies.js';
import { useSession } from '../session.js';
import { Filters, MemberFilter } from '../ui/filters.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { moneyColumn, PagedTable } from '../ui/table.js';
import { Id, None, Status } from '../ui/values.js';

export function Cards({ member }: Asked) {
  const { is } = useSession();
  return (
    <Page title="Cards" about="Prepaid and anonymous, each with an account of its own">
      {is('operator') && (
        <Filters>
          <MemberFilter role="home" value={member} />
        </Filters>
      )}
      <Panel>
        <PagedTable<Lookups.CardBalance>
          address={withQuery('/v1/card-balances', { member })}
          live
          columns={[
            {
              title: 'Card',
              cell: ({ id, home, account, currency }) => (
                <Id
                  id={id}
                  href={linkTo('book', { book: `customer:${home}:${account}`, currency })}
                />
              ),
            },
            is('operator') && { title: 'Home', cell: ({ home }) => home },
            { title: 'Status', cell: ({ status }) => <Status status={status} /> },
            { title: 'Issued', cell: ({ issuedAt }) => dateText(issuedAt) },
            {
              title: 'Expires',
              cell: ({ expiresAt }) => (expiresAt ? dateText(expiresAt) : <None />),
            },
            moneyColumn('value', 'Issued with'),
            moneyColumn('balance'),
            {
              title: 'Rights',
              kind: 'actions',
              cell: ({ account }) => <a href={linkTo('rights', { account })}>Rights</a>,
            },
          ]}
          empty={
            <Empty title="No cards have been issued">
              A home issues them with <code>POST /v1/cards</code>.
            </Empty>
          }
        />
      </Panel>
    </Page>
  );
}
