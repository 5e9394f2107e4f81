import { withQuery } from '../api.js';
import { type Asked, linkTo } from '../place.js';
import type { Audit, List, Webhooks } from '../replies.js';
import { useSession } from '../session.js';
import { Filters, Search } from '../ui/filters.js';
import { onSubmitted } from '../ui/form.js';
import { Icon } from '../ui/icons.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { Paged } from '../ui/table.js';
import { Id, Time } from '../ui/values.js';

export function Events({ stream, type }: Asked) {
  const { member, commands } = useSession();
  return (
    <Page
      title="Events"
      about={member ? 'Your own feed, oldest first' : 'The log as it was written, newest first'}
      actions={<FindCharge />}
    >
      <Filters>
        <Search
          label={`Type, such as ${member ? 'charge.created' : 'Charged'}`}
          name="type"
          value={type}
        />
        {!member && <Search label="Stream, such as network" name="stream" value={stream} />}
        {/* Not live, or an event would slide away while it is read. */}
        <button onClick={() => commands.dispatchEvent(new Event('change'))}>
          <Icon name="again" />
          Refresh
        </button>
      </Filters>
      <Panel>
        <Paged<List<Audit.LoggedEvent | Webhooks.FeedEvent>>
          address={
            member ? withQuery('/v1/feed', { type }) : withQuery('/v1/events', { stream, type })
          }
        >
          {({ items }) =>
            items.length === 0 ? (
              <Empty title="No such events">
                {(stream ?? type) && 'A filter must be the whole name.'}
              </Empty>
            ) : (
              items.map((event) => <Entry key={event.id} event={event} />)
            )
          }
        </Paged>
      </Panel>
    </Page>
  );
}

function Entry({ event }: { event: Audit.LoggedEvent | Webhooks.FeedEvent }) {
  const logged = 'stream' in event ? event : undefined;
  const { id, charge = id } = event.data as Partial<Record<string, unknown>>;
  const subject = typeof charge === 'string' ? charge : '';
  return (
    <details class="event">
      <summary>
        <strong>{event.type}</strong>
        <Time time={'time' in event ? event.time : event.timestamp} />
        <span>
          <Id id={logged?.stream ?? subject} /> {logged && <small>#{logged.revision}</small>}
        </span>
        <small>{logged?.actor}</small>
      </summary>
      <div class="actions">
        {subject.startsWith('chg_') && (
          <a href={linkTo('story', { charge: subject })}>The charge’s story</a>
        )}
        {logged && <a href={linkTo('events', { stream: logged.stream })}>Only this stream</a>}
        <a href={linkTo('events', { type: event.type })}>Only this type</a>
      </div>
      <pre>{JSON.stringify(event, null, 2)}</pre>
    </details>
  );
}

function FindCharge() {
  return (
    <form
      class="actions"
      role="search"
      onSubmit={onSubmitted((form) =>
        location.assign(linkTo('story', { charge: form.text('charge') })),
      )}
    >
      <input
        name="charge"
        aria-label="A charge’s id"
        placeholder="A charge’s id"
        required
        spellcheck={false}
      />
      <button>Tell its story</button>
    </form>
  );
}
