import { path, withQuery } from '../api.js';
import { wordsOf } from '../format.js';
import { linkTo } from '../place.js';
import type { Line, List, Member } from '../replies.js';
import { useSession } from '../session.js';
import { Download } from '../ui/download.js';
import { Select } from '../ui/filters.js';
import { Panel } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { moneyColumn, PagedTable } from '../ui/table.js';
import { Resource, Time } from '../ui/values.js';
import { useQuery } from '../use-query.js';

export const OPEN = 'open';

type Party = Pick<Member, 'id' | 'name' | 'roles'>;

export function StatementLines({ period, chosen }: { period: string; chosen?: string }) {
  const { member } = useSession();
  return member ? (
    <Lines period={period} member={member} />
  ) : (
    <AnyMembersLines {...{ period, chosen }} />
  );
}

function AnyMembersLines({ period, chosen }: { period: string; chosen?: string }) {
  const answer = useQuery<List<Member>>('/v1/members', { whole: true });
  return (
    <Loaded answer={answer}>
      {({ items }) => {
        const id = chosen ?? items[0]?.id;
        if (id === undefined) {
          return (
            <Panel>
              <Empty title="No member has been admitted" />
            </Panel>
          );
        }
        const member = items.find((each) => each.id === id) ?? { id, name: id, roles: [] };
        return (
          <Lines period={period} member={member} others={items.filter((each) => each !== member)} />
        );
      }}
    </Loaded>
  );
}

function Lines({ period, member, others }: { period: string; member: Party; others?: Party[] }) {
  const addressOf = (file: string) =>
    withQuery(path`/v1/settlements/${period}/${file}`, { member: member.id });
  const isOnly = (role: string) => member.roles.join() === role;
  const choices = others && [member, ...others].sort((a, b) => a.name.localeCompare(b.name));
  return (
    <Panel
      title={period === OPEN ? 'Lines not yet settled' : 'Lines'}
      actions={
        <>
          {choices && (
            <Select
              label="Member"
              name="member"
              value={member.id}
              options={choices.map(({ id, name }) => [id, name])}
            />
          )}
          <Download address={addressOf('lines.csv')}>Lines CSV</Download>
          {member.roles.includes('home') && (
            <Download address={addressOf('billing.csv')}>Billing file</Download>
          )}
        </>
      }
    >
      <PagedTable<Line>
        address={addressOf('lines')}
        columns={[
          { title: 'For', cell: (line) => <Subject {...line} /> },
          { title: 'Time', cell: ({ time }) => <Time time={time} /> },
          { title: 'With', cell: ({ counterparty }) => counterparty },
          !isOnly('home') && moneyColumn('sales'),
          !isOnly('seller') && moneyColumn('purchases'),
          moneyColumn('fees'),
          moneyColumn('net'),
        ]}
        empty={<Empty title="No lines in this period" />}
      />
    </Panel>
  );
}

function Subject({ type, reference, resource }: Line) {
  if (resource === undefined) return <>{wordsOf(type)}</>;
  const name = <Resource name={resource} />;
  return reference.startsWith('chg_') ? (
    <a href={linkTo('story', { charge: reference })}>{name}</a>
  ) : (
    <>
      {name} <small>{wordsOf(type)}</small>
    </>
  );
}
