import { Command, InvalidArgumentError } from 'commander';
import { plant } from './planted/plant.js';

/** In so many seeds, an operation or a fault that never happened is a fault of the simulation. */
const SEEDS_TO_COVER_ALL = 100;
const PROGRESS_EVERY = 500;
/** Two nodes, and a peer's. */
const NODES = 3;
/** A request that dies with its node keeps its room in the application, and its seed's world in memory. */
const SEEDS_TO_AN_APPLICATION = 100;

function parseSeeds(text) {
  return text.split(',').flatMap((range) => {
    const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(range) ?? [];
    if (!(Number(first) <= Number(last)))
      throw new InvalidArgumentError('Write 7, 1-500 or 3,8-9.');
    return Array.from({ length: last - first + 1 }, (_, index) => Number(first) + index);
  });
}

const program = new Command('fault-simulation')
  .description(
    'Drives every feature through two nodes under seeded faults, and checks the outcome.',
  )
  .argument('[seeds]', 'such as 7, 1-500 or 3,8-9', parseSeeds, parseSeeds('1-100'))
  .option('--trace', 'print every request, fault and event')
  .option('--bail', 'stop at the first seed that fails')
  .option('--plant <bug>', 'run with a planted bug')
  .option('--json', 'print the result as JSON')
  .parse();
const [[seeds], options] = [program.processedArgs, program.opts()];

// A bug is planted as the ledger's modules load, so they are imported only now.
if (options.plant) plant(options.plant);
const { simulate } = await import('./simulate.js');
const { Tally } = await import('./tally.js');
const { composeApplication } = await import('./world/node.js');

// Every refusal is an error, and its stack costs more than the decision.
if (!options.trace) Error.stackTraceLimit = 0;

const applications = [];
const tally = new Tally();
const runs = [];
for (const seed of seeds) {
  if (runs.length % SEEDS_TO_AN_APPLICATION === 0) {
    for (const used of applications.splice(0)) await used.close();
    while (applications.length < NODES) applications.push(await composeApplication());
  }
  const print = options.trace ? console.log : undefined;
  const { digest, error } = await simulate(seed, { applications, tally, print });
  runs.push({ seed, digest, failure: error?.message });
  if (error) {
    console.error(`Seed ${seed} failed. ${options.trace ? error.stack : error.message}`);
    const planted = options.plant ? ` --plant ${options.plant}` : '';
    console.error(`  To see it again: npm run faults -- ${seed} --trace${planted}`);
    if (options.bail) break;
  }
  if (runs.length % PROGRESS_EVERY === 0) console.error(`${runs.length} of ${seeds.length} seeds`);
}

const failed = runs.filter(({ failure }) => failure !== undefined).map(({ seed }) => seed);
const { missing } = tally;
if (options.json) {
  console.log(JSON.stringify({ runs, missing, tally: tally.sections }));
} else {
  const { user, system } = process.cpuUsage();
  console.log(String(tally));
  if (missing.length > 0) console.log(`Never happened: ${missing.join(', ')}.`);
  console.log(
    `${runs.length - failed.length} of ${runs.length} seeds passed, in ${Math.round((user + system) / 1e6)} s of CPU.`,
  );
  if (failed.length > 0) console.log(`Failed: ${failed.join()}`);
}
const idle = runs.length >= SEEDS_TO_COVER_ALL && missing.length > 0;
process.exitCode = failed.length > 0 || idle ? 1 : 0;
