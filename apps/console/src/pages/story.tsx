import { path } from '../api.js';
import { timeText } from '../format.js';
import type { Asked } from '../place.js';
import type { Audit } from '../replies.js';
import { Page, Panel, Stat } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Money, Resource, Time } from '../ui/values.js';
import { useQuery } from '../use-query.js';

export function Story({ charge: id = '' }: Asked) {
  const answer = useQuery<Audit.Story>(path`/v1/charges/${id}/story`);
  return (
    <Page title="A charge’s story" about={<code>{id}</code>}>
      <Loaded answer={answer}>
        {({ charge: { currency, ...charge }, steps }) => (
          <>
            <dl class="stats">
              <Stat title="Wholesale" about={`Sold by ${charge.seller}`}>
                <Money amount={charge.wholesale} currency={currency} />
              </Stat>
              <Stat title="Retail" about={`Billed by ${charge.home}`}>
                <Money amount={charge.retail} currency={currency} />
              </Stat>
              <Stat title="Resource" about={`${timeText(charge.time)} UTC`}>
                <Resource name={charge.resource} />
              </Stat>
            </dl>
            <Panel title="What happened">
              <ol class="timeline">
                {steps.map(({ time, type, summary, data }, index) => (
                  <li key={index} class={type === 'Charged' ? 'chief' : undefined}>
                    <Time time={time} />
                    <div>
                      <p>{summary}</p>
                      <details>
                        <summary>{type}</summary>
                        <pre>{JSON.stringify(data, null, 2)}</pre>
                      </details>
                    </div>
                  </li>
                ))}
              </ol>
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
