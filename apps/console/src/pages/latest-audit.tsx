import { countText, timeText } from '../format.js';
import { linkTo } from '../place.js';
import type { Audit } from '../replies.js';
import { Action } from '../ui/form.js';
import { Panel, Stat } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Id, None, Status } from '../ui/values.js';
import { useQuery } from '../use-query.js';

export function LatestAudit() {
  const answer = useQuery<Audit.Result>('/v1/audits/latest', { live: true });
  const run = (
    <Action
      label="Run an audit"
      confirm="Run"
      command={() => ({ method: 'POST', path: '/v1/audits' })}
    >
      <p>It reads the whole log and changes nothing. The ledger goes on serving meanwhile.</p>
    </Action>
  );
  return (
    <Panel title="Audit" about="A replay of the log, with arithmetic of its own" actions={run}>
      {answer.error?.status === 404 ? (
        <Empty title="No audit has been run" />
      ) : (
        <Loaded answer={answer}>{(audit) => <Result {...audit} />}</Loaded>
      )}
    </Panel>
  );
}

function Result({ status, startedAt, finishedAt, events, findings }: Audit.Result) {
  return (
    <>
      <dl class="pair">
        <Stat
          title="Result"
          about={finishedAt ? timeText(finishedAt) : `Since ${timeText(startedAt)}`}
        >
          <Status status={status} />
        </Stat>
        <Stat title="Events replayed">{countText(events)}</Stat>
        <Stat title="Findings">{countText(findings.length)}</Stat>
      </dl>
      <Table
        rows={findings}
        columns={[
          {
            title: 'Finding',
            cell: ({ code, projection, detail }) => (
              <div>
                <code>{code}</code> {projection && <small>in {projection}</small>}
                <small class="below">{detail}</small>
              </div>
            ),
          },
          {
            title: 'Stream',
            cell: ({ stream }) =>
              stream ? <Id id={stream} href={linkTo('events', { stream })} /> : <None />,
          },
          { title: 'Revision', kind: 'count', cell: ({ revision }) => revision ?? <None /> },
        ]}
      />
    </>
  );
}
