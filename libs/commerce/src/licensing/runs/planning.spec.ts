import { isProblem } from '#kernel/ledger';
import { emptyPlan } from './plan.js';
import { extendPlan } from './planning.js';

const charge = { min: '0.000000', max: '1.000000' };
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const use = (id, more) => ({
  resource: { id, owner: 'gazette' },
  licenses: [],
  free: true,
  uses: [],
  ...more,
});

function outcomeOf(uses) {
  const plan = extendPlan(emptyPlan({ max: '1000' }), {
    tree: use('root', { uses }),
    claim: 'run',
    isSeated: () => true,
    isSuspended: () => false,
  });
  return isProblem(plan) ? plan.code : 'ok';
}

test.each([
  [150, 'ok'],
  [151, 'graph_too_large'],
])('seats and meters count together toward the size of a run: %i of each', (count, expected) => {
  const metered = many(count, (index) => use(`part-${index}`, { charge }));
  const licensed = many(count, (index) =>
    use(`part-${index}`, { licenses: [{ id: `lic_${index}`, seats: 1 }] }),
  );
  expect(outcomeOf([...metered, use('frame', { uses: licensed })])).toBe(expected);
});

test.each([
  [5, 'ok'],
  [6, 'graph_too_large'],
])('the limits of a run are bounded: %i parents with 100 each', (parents, expected) => {
  const uses = many(100, (index) => use(`part-${index}`, { charge, accepted: charge }));
  expect(outcomeOf(many(parents, (index) => use(`parent-${index}`, { uses })))).toBe(expected);
});
