import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { fileWith, fromRoot } from '../harness/cli.js';
import { startNetwork } from '../harness/farthing.js';

const read = (name) => readFileSync(fromRoot(`infra/${name}`), 'utf8');
const ofAlerts = parse(read('alerts.yml')).groups.flatMap(({ rules }) =>
  rules.map(({ expr }) => expr),
);
const ofPanels = JSON.parse(read('grafana-dashboard.json')).panels.flatMap(({ targets }) =>
  targets.map(({ expr }) => expr.replaceAll('$__rate_interval', '5m')),
);
const matches = (text, pattern) => [
  ...new Set(Array.from(text.matchAll(pattern), ([, name]) => name)),
];

test('the alerts and the dashboard name only real metrics and labels, and leave out none of ours', async () => {
  const { farthing, login, buy } = await startNetwork();
  await buy(await login());
  await farthing.as('no-such-key').send('GET', '/v1/members');
  const metrics = await farthing.as().get('/metrics');
  const real = matches(metrics, /^# TYPE (\w+)/gm);
  const namedIn = (expressions) =>
    matches(expressions.join(' '), /\b((?:farthing|process|nodejs)_\w+?)(?:_bucket|_count)?\b/g);
  const all = [...ofAlerts, ...ofPanels].join(' ');
  const labels = [...matches(all, /(\w+)=~?"/g), ...matches(all, /by \((\w+)/g)];

  expect(real).toEqual(expect.arrayContaining(namedIn([...ofAlerts, ...ofPanels])));
  expect(namedIn(ofPanels)).toEqual(
    expect.arrayContaining(real.filter((name) => name.startsWith('farthing_'))),
  );
  expect(['job', 'instance', ...matches(metrics, /(\w+)="/g)]).toEqual(
    expect.arrayContaining(labels),
  );
  expect(matches(metrics, /((?:route|type)="[^"]+")/g)).toEqual(
    expect.arrayContaining(matches(all, /((?:route|type)="[^"]+")/g)),
  );
});

const promtool = (...parameters) => spawnSync('promtool', parameters, { encoding: 'utf8' });
const hasPromtool = promtool('--version').status === 0;

(hasPromtool ? test : test.skip)(
  `Prometheus takes every expression, and the alerts fire as meant${hasPromtool ? '' : ' (skipped: no promtool)'}`,
  () => {
    const rules = ofPanels.map((expr, index) => ({ record: `panel:${index}`, expr }));
    const panels = fileWith(JSON.stringify({ groups: [{ name: 'panels', rules }] }));

    expect(promtool('check', 'rules', fromRoot('infra/alerts.yml'), panels)).toMatchObject({
      status: 0,
    });
    expect(promtool('test', 'rules', fromRoot('infra/alerts.test.yml'))).toMatchObject({
      status: 0,
    });
  },
);
