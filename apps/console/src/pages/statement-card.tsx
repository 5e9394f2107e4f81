import { formatDecimal, parseDecimal } from '#kernel/money';
import type { Decimal, Statement } from '../replies.js';
import { useSession } from '../session.js';
import { Panel, Stat } from '../ui/layout.js';
import { Money } from '../ui/values.js';

const TO_ITSELF = { owes: 'You owe', isOwed: 'You are owed', bills: 'You bill your customers' };
const TO_THE_OPERATOR = { owes: 'It owes', isOwed: 'It is owed', bills: 'It bills its customers' };

const less = (amount: Decimal): Decimal => formatDecimal(-parseDecimal(amount));

/** The sum written out, with each figure signed as it counts. */
export function StatementCard({ statement }: { statement: Statement }) {
  const { member, currency, payable, retail } = statement;
  const rows: [label: string, amount: Decimal, isSum?: true][] = [
    ['Sales', statement.sales],
    ['Purchases', less(statement.purchases)],
    ['Fees', less(statement.fees)],
    ['Adjustments', statement.adjustments],
    ['Net', statement.net, true],
    ['Carried in', statement.carriedIn],
    ['Carried out', less(statement.carriedOut)],
    ['Payable', payable, true],
  ];
  const says = useSession().member ? TO_ITSELF : TO_THE_OPERATOR;
  const owes = parseDecimal(payable) < 0n;
  return (
    <Panel title={`Statement of ${member} in ${currency}`}>
      <div class="statement">
        <dl>
          <Stat title={owes ? says.owes : says.isOwed}>
            <Money amount={owes ? less(payable) : payable} currency={currency} />
          </Stat>
          {parseDecimal(retail) !== 0n && (
            <Stat title={says.bills}>
              <Money amount={retail} currency={currency} />
            </Stat>
          )}
        </dl>
        <dl class="sum">
          {rows.map(([label, amount, isSum]) => (
            <div key={label} class={isSum && 'total'}>
              <dt>{label}</dt>
              <dd>
                <Money amount={amount} currency={currency} />
              </dd>
            </div>
          ))}
        </dl>
      </div>
    </Panel>
  );
}
