import { withQuery } from '../api.js';
import { dateText } from '../format.js';
import type { Asked } from '../place.js';
import type { Licensing } from '../replies.js';
import { useSession } from '../session.js';
import { Choice, Filters, type Options } from '../ui/filters.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { PagedTable } from '../ui/table.js';
import { Id, Meter, None, Status } from '../ui/values.js';

const PARTS: Options = [
  ['owner', 'For your resources'],
  ['issuer', 'Issued by you'],
  ['holder', 'Held by you'],
];

export function Seats(asked: Asked) {
  const { member, is } = useSession();
  const { as = is('seller') ? 'owner' : 'holder' } = asked;
  return (
    <Page title="Seats" about="Licenses, and how many of their seats runs have now">
      {is('seller') && (
        <Filters>
          <Choice label="Licenses" name="as" value={as} options={PARTS} />
        </Filters>
      )}
      <Panel>
        <PagedTable<Licensing.License & { seatsInUse: number }>
          address={withQuery('/v1/licenses', member && { as })}
          live
          columns={[
            { title: 'Resource', cell: ({ grantor }) => <strong>{grantor}</strong> },
            { title: 'Owner', cell: ({ owner }) => owner },
            {
              title: 'Licensed to',
              cell: ({ grantee }) => (grantee.startsWith('acc_') ? <Id id={grantee} /> : grantee),
            },
            { title: 'Status', cell: ({ status }) => <Status status={status} /> },
            { title: 'Ends', cell: ({ endsAt }) => (endsAt ? dateText(endsAt) : <None />) },
            {
              title: 'Seats in use',
              cell: ({ seats, seatsInUse }) =>
                seats === undefined ? 'Any number' : <Meter used={seatsInUse} of={seats} />,
            },
          ]}
          empty={
            <Empty title="No such licenses">
              A resource’s owner issues one with <code>POST /v1/licenses</code>.
            </Empty>
          }
        />
      </Panel>
    </Page>
  );
}
