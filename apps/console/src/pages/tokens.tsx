import type { Lookups, Shop } from '../replies.js';
import { useSession } from '../session.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { type Column, PagedTable } from '../ui/table.js';
import { Id, Money, Status } from '../ui/values.js';

const inTokens = (
  title: string,
  field: 'issued' | 'spent' | 'outstanding',
): Column<Lookups.TokenSummary> => ({
  title,
  kind: 'money',
  cell: (token) => <Money amount={token[field]} currency={token.code} bare />,
});

export function Tokens() {
  const { member } = useSession();
  return (
    <Page
      title="Tokens"
      about="A vendor’s own currency, bought for cash and spent only with that vendor"
    >
      <Panel>
        <PagedTable<Lookups.TokenSummary>
          address="/v1/currencies"
          live
          columns={[
            { title: 'Token', cell: ({ code }) => <strong>{code}</strong> },
            !member && { title: 'Vendor', cell: ({ vendor }) => vendor },
            {
              title: 'Price',
              kind: 'money',
              cell: ({ price, priceCurrency }) => <Money amount={price} currency={priceCurrency} />,
            },
            inTokens('Issued', 'issued'),
            inTokens('Spent', 'spent'),
            inTokens('Outstanding', 'outstanding'),
          ]}
          empty={
            <Empty title="No token has been defined">
              A vendor defines one with <code>POST /v1/currencies</code>.
            </Empty>
          }
        />
      </Panel>
      {member && (
        <Panel title="Purchases of tokens">
          <PagedTable<Shop.TokenPurchase>
            address="/v1/token-purchases"
            columns={[
              { title: 'Payment', cell: ({ reference }) => <bdi>{reference}</bdi> },
              { title: 'Account', cell: ({ account }) => <Id id={account} /> },
              { title: 'Token', cell: ({ currency }) => currency },
              { title: 'Status', cell: ({ status }) => <Status status={status} /> },
              {
                title: 'Tokens',
                kind: 'money',
                cell: ({ tokens, currency }) => <Money amount={tokens} currency={currency} bare />,
              },
              { title: 'Cost', kind: 'money', cell: ({ cost }) => <Money {...cost} /> },
            ]}
            empty={<Empty title="Nobody has bought any" />}
          />
        </Panel>
      )}
    </Page>
  );
}
