import { path } from '../api.js';
import { countText, moneyParts, timeText, wordsOf } from '../format.js';
import { linkTo } from '../place.js';
import type { ContentPrice, Decimal } from '../replies.js';
import { useQuery } from '../use-query.js';

interface MoneyProps {
  readonly amount: Decimal;
  readonly currency: string;
  /** Leaves out a token's code, where the row has it already. */
  readonly bare?: boolean;
}

export function Money({ amount, currency, bare }: MoneyProps) {
  const { main, fine, unit } = moneyParts(amount, currency);
  return (
    <span class={/[1-9]/.test(amount) ? 'money' : 'money zero'}>
      {main}
      <span class="fine">
        {fine}
        {unit && !bare && ` ${unit}`}
      </span>
    </span>
  );
}

export function Time({ time }: { time: string }) {
  return (
    <time dateTime={time} title={time}>
      {timeText(time)}
    </time>
  );
}

/** The whole id is there to copy, and the style cuts it short. */
export function Id({ id, href }: { id: string; href?: string }) {
  const text = (
    <code class="id" title={id}>
      {id}
    </code>
  );
  return href === undefined ? text : <a href={href}>{text}</a>;
}

/** An id, which leads to its story if it is a charge's. */
export function Reference({ id }: { id: string }) {
  return <Id id={id} href={id.startsWith('chg_') ? linkTo('story', { charge: id }) : undefined} />;
}

/** The gateway names a resource by its content's id, and a person knows it by its description. */
export function Resource({ name }: { name: string }) {
  const [, content, rest = ''] = /^\/c\/(cnt_[0-9a-f]{32})(.*)/s.exec(name) ?? [];
  return (
    <bdi class="resource" title={name}>
      {content === undefined ? name : <Described key={content} {...{ content, rest, name }} />}
    </bdi>
  );
}

function Described({ content, rest, name }: Record<'content' | 'rest' | 'name', string>) {
  const { data } = useQuery<ContentPrice>(path`/v1/contents/${content}/price`);
  return <>{data?.description ? `${data.description} ${rest}` : name}</>;
}

const TONES: Readonly<Record<string, readonly string[]>> = {
  good: ['active', 'passed', 'current', 'balanced', 'confirmed'],
  warn: ['open', 'contested', 'offered', 'pending', 'running', 'behind', 'rebuilding'],
  bad: ['blocked', 'suspended', 'failed', 'stopped', 'unbalanced', 'revoked'],
};

export function Status({ status }: { status: string }) {
  const tone = Object.keys(TONES).find((each) => TONES[each]?.includes(status)) ?? '';
  return <span class={`status ${tone}`}>{wordsOf(status)}</span>;
}

export function Meter({ used, of }: { used: number; of: number }) {
  return (
    <span class="meter">
      <progress value={used} max={of} aria-hidden />
      {countText(used)} of {countText(of)}
    </span>
  );
}

export const None = () => <span class="none">—</span>;
