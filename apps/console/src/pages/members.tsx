import { countText, wordsOf } from '../format.js';
import { linkTo } from '../place.js';
import type { IssuedKey, Member } from '../replies.js';
import { Action, Field } from '../ui/form.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { PagedTable } from '../ui/table.js';
import { Status } from '../ui/values.js';

export function Members() {
  return (
    <Page
      title="Members"
      about="Homes bill customers, and sellers sell to them"
      actions={<Admit />}
    >
      <Panel>
        <PagedTable<Member>
          address="/v1/members"
          columns={[
            {
              title: 'Name',
              cell: ({ name }) => (
                <strong>
                  <bdi>{name}</bdi>
                </strong>
              ),
            },
            { title: 'Id', cell: ({ id }) => <code>{id}</code> },
            { title: 'Roles', cell: ({ roles }) => wordsOf(roles.join(' and ') || 'peer') },
            {
              title: 'Status',
              cell: ({ suspended }) => <Status status={suspended ? 'suspended' : 'active'} />,
            },
            { title: 'Keys', kind: 'count', cell: ({ keys }) => countText(keys.length) },
            {
              title: 'Links',
              kind: 'actions',
              cell: ({ id: member }) => (
                <>
                  <a href={linkTo('balances', { member })}>Balances</a>
                  <a href={linkTo('statements', { member })}>Statements</a>
                </>
              ),
            },
          ]}
          empty={
            <Empty title="The network has no members yet">
              Admit a home and a seller, and then set a tariff.
            </Empty>
          }
        />
      </Panel>
    </Page>
  );
}

function Admit() {
  return (
    <Action<IssuedKey>
      label="Admit a member"
      confirm="Admit"
      icon="plus"
      primary
      command={(form) => ({
        method: 'POST',
        path: '/v1/members',
        body: {
          id: form.text('id'),
          name: form.text('name'),
          roles: form.text('roles').split(' '),
        },
      })}
      result={({ id, apiKey }) => (
        <>
          <p>
            <strong>{id}</strong> is a member. Give it this key now: Farthing keeps only its hash.
          </p>
          <input
            class="issued-key"
            aria-label="The member’s key"
            readOnly
            value={apiKey}
            ref={selectAll}
          />
        </>
      )}
    >
      <Field label="Name" name="name" required maxLength={512} />
      <Field
        label="Id"
        name="id"
        hint="Letters, digits, dots, dashes and underscores. It never changes."
        required
        pattern="[\w.\-]{1,64}"
      />
      <label class="field">
        <span>Roles</span>
        <select name="roles">
          <option value="seller">Seller</option>
          <option value="home">Home</option>
          <option value="home seller">Home and seller</option>
        </select>
      </label>
    </Action>
  );
}

function selectAll(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}
