import { path, withQuery } from '../api.js';
import { AMOUNT_PATTERN, dateText, moneyText, wordsOf } from '../format.js';
import { type Asked, linkTo } from '../place.js';
import type { Clearing } from '../replies.js';
import { useSession } from '../session.js';
import { Filters, type Options, Select } from '../ui/filters.js';
import { Action, Field, type Filled } from '../ui/form.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { moneyColumn, PagedTable } from '../ui/table.js';
import { Status } from '../ui/values.js';

const STATUSES = ['open', 'contested', 'accepted', 'upheld', 'rejected', 'withdrawn'];
const OPTIONS: Options = [
  ['', 'Any status'],
  ...STATUSES.map((each) => [each, wordsOf(each)] as const),
];

export function Disputes({ status }: Asked) {
  return (
    <Page title="Disputes" about="A home opens one, the seller answers, and the operator decides">
      <Filters>
        <Select label="Status" name="status" value={status} options={OPTIONS} />
      </Filters>
      <Panel>
        <PagedTable<Clearing.Dispute>
          address={withQuery('/v1/disputes', { status })}
          keyOf={({ id }) => id}
          columns={[
            { title: 'Reason', cell: (dispute) => <Complaint {...dispute} /> },
            {
              title: 'Opened',
              cell: ({ openedAt }) => <time dateTime={openedAt}>{dateText(openedAt)}</time>,
            },
            {
              title: 'Parties',
              cell: ({ home, seller }) => (
                <div class="parties">
                  {home}
                  <small class="below">against {seller}</small>
                </div>
              ),
            },
            moneyColumn('amount'),
            moneyColumn('refunded'),
            { title: 'Status', cell: ({ status }) => <Status status={status} /> },
            { title: 'Actions', kind: 'actions', cell: (dispute) => <Moves {...dispute} /> },
          ]}
          empty={
            <Empty title={status ? `No dispute is ${status}` : 'No charge has been disputed'} />
          }
        />
      </Panel>
    </Page>
  );
}

function Complaint({ reason, charge, notes }: Clearing.Dispute) {
  return (
    <div class="complaint">
      <a href={linkTo('story', { charge })}>{wordsOf(reason)}</a>
      {Object.entries(notes).map(([party, note]) => (
        <small key={party} class="below">
          <b>{wordsOf(party)}:</b> <bdi>{note}</bdi>
        </small>
      ))}
    </div>
  );
}

function Moves({ id, status, home, seller, amount, currency }: Clearing.Dispute) {
  const { member } = useSession();
  if (status !== 'open' && status !== 'contested') return null;
  const claim = moneyText(amount, currency);
  const move = (name: string, body?: object) =>
    ({ method: 'POST', path: path`/v1/disputes/${id}/${name}`, body }) as const;
  const noteIn = (form: Filled) => ({ note: form.text('note') || undefined });
  const note = (
    <Field label="Note" name="note" hint="Optional. Both parties read it." maxLength={4000} />
  );

  return (
    <>
      {!member && (
        <>
          <Action
            label="Uphold"
            title="Uphold the dispute"
            command={(form) =>
              move('decision', {
                outcome: 'upheld',
                amount: form.text('amount') || undefined,
                ...noteIn(form),
              })
            }
          >
            <p>
              {seller} then refunds {claim}, or the part that you give here.
            </p>
            <Field
              label={`Amount in ${currency}`}
              name="amount"
              hint="Optional, at wholesale"
              pattern={AMOUNT_PATTERN}
              inputMode="decimal"
            />
            {note}
          </Action>
          <Action
            label="Reject"
            title="Reject the dispute"
            command={(form) => move('decision', { outcome: 'rejected', ...noteIn(form) })}
          >
            <p>
              The charge stands, and {seller} keeps {claim}.
            </p>
            {note}
          </Action>
        </>
      )}
      {member?.id === seller && (
        <Action
          label="Accept"
          title="Accept the dispute"
          confirm={`Refund ${claim}`}
          command={() => move('acceptance')}
        >
          <p>
            You refund {claim} at wholesale to the customer of {home}.
          </p>
        </Action>
      )}
      {member?.id === seller && status === 'open' && (
        <Action
          label="Contest"
          title="Contest the dispute"
          command={(form) => move('contest', noteIn(form))}
        >
          <p>The operator then decides.</p>
          {note}
        </Action>
      )}
      {member?.id === home && (
        <Action label="Withdraw" title="Withdraw the dispute" command={() => move('withdrawal')}>
          <p>
            The charge stands, and {seller} keeps {claim}.
          </p>
        </Action>
      )}
    </>
  );
}
