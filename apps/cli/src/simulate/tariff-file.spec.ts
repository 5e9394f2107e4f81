import { readFileSync } from 'node:fs';
import { fileWith, SAMPLE } from '../../../../test/harness/cli.js';
import { readTariff } from './tariff-file.js';

const yaml = readFileSync(SAMPLE[2], 'utf8');
const json = JSON.stringify(await readTariff(SAMPLE[2]), null, '\t');
const lineOf = (source, text) => source.slice(0, source.indexOf(text)).split('\n').length;

test('YAML numbers are taken as spelled, and JSON gives the same tariff', async () => {
  const tariff = await readTariff(fileWith(yaml.replace('0.80', '9007199254.740993')));
  expect(tariff.valueClasses.chart).toBe('9007199254.740993');
  expect(await readTariff(fileWith(json))).toEqual(await readTariff(SAMPLE[2]));
});

test.each([
  [yaml, 'markup: 1.2', 'markup: 1.2345678', 'audience[0].markup must be a decimal'],
  [
    yaml,
    'valueClass: chart',
    'valueClass: map',
    'rules[2].valueClass is map, which is not in valueClasses',
  ],
  [yaml, 'homeFee:', 'homefee:', 'homefee is not a known field'],
  [yaml, 'seller: tide-tables, ', '', 'rules[2].seller is required'],
  [yaml, 'currency: USD', 'currency: dollars', 'currency must be an ISO 4217 code'],
  [yaml, 'story: 0.15', 'story: 0,15', 'valueClasses.story must be a decimal'],
  [yaml, 'story: 0.15', 'image: 0.15', 'not valid JSON or YAML (Map keys must be unique)'],
  [
    yaml,
    'town-library, serviceClass: patron',
    'coastnet, serviceClass: basic',
    'audience[2].serviceClass is defined earlier',
  ],
  [json, '"0.03"', '0.03', 'sellerFee must be a decimal in quotes'],
  [json, '"share": 2', '"share": -2', 'audience[1].share must be a whole number'],
  [json, '"story": "0.15"', '"story" "0.15"', 'not valid JSON or YAML'],
])('a wrong tariff is refused by line and key: %#', async (source, right, wrong, message) => {
  await expect(readTariff(fileWith(source.replace(right, wrong)))).rejects.toThrow(
    `line ${lineOf(source, right)}: ${message}`,
  );
});

test('an empty file is no tariff', async () => {
  await expect(readTariff(fileWith(''))).rejects.toThrow('line 1: the tariff must be an object');
});

test('a file that is nested thousands deep is refused, and does not crash the reader', async () => {
  const path = fileWith(`a:\n  ${'- '.repeat(20_000)}b\nc: d`);

  await expect(readTariff(path)).rejects.toThrow(`${path} is nested too deeply to be read`);
});
