import { path } from '../api.js';
import { countText } from '../format.js';
import type { List, Projection } from '../replies.js';
import { Action } from '../ui/form.js';
import { Page, Panel } from '../ui/layout.js';
import { Live, Loaded } from '../ui/states.js';
import { type Columns, countColumn, Table } from '../ui/table.js';
import { Status } from '../ui/values.js';
import { useQuery } from '../use-query.js';
import { LatestAudit } from './latest-audit.js';

/** Queries wait this long for a projection, and then fail. */
const BEHIND_SECONDS = 5;

const COLUMNS: Columns<Projection> = [
  { title: 'Name', cell: (projection) => <Name {...projection} /> },
  { title: 'Status', cell: (projection) => <State {...projection} /> },
  countColumn('position'),
  { title: 'Lag', kind: 'count', cell: ({ lagSeconds }) => `${lagSeconds.toFixed(1)} s` },
];

export function Health() {
  const answer = useQuery<List<Projection>>('/v1/projections', { live: true });
  // What needs a look comes first.
  const sorted = (items: Projection[], built: boolean) =>
    items
      .filter(({ version }) => (version !== undefined) === built)
      .sort((a, b) => Number(statusOf(a) === 'current') - Number(statusOf(b) === 'current'));
  return (
    <Page
      title="Health"
      about="Whether the history holds, and what is read from it keeps up"
      actions={<Live answer={answer} />}
    >
      <LatestAudit />
      <Loaded answer={answer}>
        {({ items }) => (
          <>
            <Panel
              title="Projections"
              about="They answer queries. No decision about money reads them."
            >
              <Table
                rows={sorted(items, true)}
                keyOf={({ name }) => name}
                columns={[
                  ...COLUMNS,
                  {
                    title: 'Actions',
                    kind: 'actions',
                    cell: ({ name }) => <Rebuild name={name} />,
                  },
                ]}
              />
            </Panel>
            <Panel title="Workflows" about="They finish what a request began.">
              <Table rows={sorted(items, false)} columns={COLUMNS} />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function statusOf({ failure, rebuild, lagSeconds }: Projection): string {
  if (failure ?? rebuild?.failure) return 'stopped';
  if (rebuild) return 'rebuilding';
  return lagSeconds > BEHIND_SECONDS ? 'behind' : 'current';
}

function Name({ name, rebuild, failure = rebuild?.failure }: Projection) {
  return (
    <div>
      <code>{name}</code>
      {failure && (
        <small class="below failure">
          At {failure.type}, revision {failure.revision} of {failure.stream}: {failure.message}
        </small>
      )}
    </div>
  );
}

function State(projection: Projection) {
  return (
    <span>
      <Status status={statusOf(projection)} />
      {projection.rebuild && <small> {countText(projection.rebuild.percent)}%</small>}
    </span>
  );
}

function Rebuild({ name }: { name: string }) {
  return (
    <Action
      label="Rebuild"
      title={`Rebuild ${name}`}
      command={() => ({ method: 'POST', path: path`/v1/projections/${name}/rebuilds` })}
    >
      <p>
        A new copy is made from the whole log, and then takes this one’s place. Queries are answered
        throughout.
      </p>
    </Action>
  );
}
