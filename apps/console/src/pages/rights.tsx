import type { ComponentChildren } from 'preact';
import { withQuery } from '../api.js';
import { type Asked, linkTo } from '../place.js';
import type { Account, Lookups } from '../replies.js';
import { useSession } from '../session.js';
import { Filters, type Options, Search, Select, useMembers } from '../ui/filters.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { countColumn, PagedTable } from '../ui/table.js';
import { Id, None, Reference, Resource, Time } from '../ui/values.js';

const AGES: Options = [
  ['86400', 'Charged within a day'],
  ['604800', 'Charged within a week'],
  ['any', 'Charged at any time'],
];

export function Rights({ account, member, user, age = account ? 'any' : '604800' }: Asked) {
  const { is } = useSession();
  const maxSeconds = age === 'any' ? undefined : age;
  const isListed = account !== undefined || is('seller');
  const filters = (
    <>
      <Select label="Age" name="age" value={age} options={AGES} />
      {is('operator', 'home') && <Search label="An account’s id" name="account" value={account} />}
    </>
  );
  return (
    <Page
      title="Redelivery rights"
      about="What was paid for may be delivered again, on the seller’s own terms"
    >
      {is('operator') && !isListed && <OfAnySeller chosen={member} {...{ maxSeconds, filters }} />}
      {isListed && (
        <>
          <Filters>{filters}</Filters>
          <Held query={{ account, maxSeconds }} />
        </>
      )}
      {is('home') && account === undefined && <Holders user={user} />}
    </Page>
  );
}

function OfAnySeller(props: { chosen?: string; maxSeconds?: string; filters: ComponentChildren }) {
  const { answer, options } = useMembers('seller');
  const { chosen: seller = options[0]?.[0], maxSeconds, filters } = props;
  return (
    <Loaded answer={answer}>
      {() =>
        seller === undefined ? (
          <Empty title="No seller has been admitted" />
        ) : (
          <>
            <Filters>
              <Select label="Seller" name="member" value={seller} options={options} />
              {filters}
            </Filters>
            <Held query={{ seller, maxSeconds }} />
          </>
        )
      }
    </Loaded>
  );
}

function Held({ query }: { query: Partial<Record<'account' | 'seller' | 'maxSeconds', string>> }) {
  return (
    <Panel>
      <PagedTable<Lookups.HeldRight>
        address={withQuery('/v1/redelivery-rights', query)}
        columns={[
          { title: 'Resource', cell: ({ resource }) => <Resource name={resource} /> },
          query.account !== undefined && { title: 'Seller', cell: ({ seller }) => seller },
          { title: 'Charge', cell: ({ charge }) => <Reference id={charge} /> },
          { title: 'Charged', cell: ({ chargedAt }) => <Time time={chargedAt} /> },
          countColumn('count', 'Redelivered'),
        ]}
        empty={
          <Empty title="No such rights">Each charge gives one, and a full refund ends it.</Empty>
        }
      />
    </Panel>
  );
}

function Holders({ user }: { user?: string }) {
  return (
    <Panel
      title="Your customers’ accounts"
      about="Choose one for the rights that it holds."
      actions={<Search label="A user’s id" name="user" value={user} />}
    >
      <PagedTable<Account>
        address={withQuery('/v1/accounts', { user })}
        columns={[
          {
            title: 'Account',
            cell: ({ id }) => <Id id={id} href={linkTo('rights', { account: id })} />,
          },
          {
            title: 'User',
            cell: ({ user }) => (user === undefined ? <None /> : <bdi>{user}</bdi>),
          },
          { title: 'Currency', cell: ({ currency }) => currency },
          { title: 'Kind', cell: ({ prepaid }) => (prepaid ? 'Prepaid' : 'Postpaid') },
        ]}
        empty={<Empty title={user ? 'This user has no account' : 'No accounts yet'} />}
      />
    </Panel>
  );
}
