import { fieldsOf } from '#kernel/projections';
import { History, PROJECTIONS } from '#server';
import { Auditor } from '#verifier';
import { expectSame } from '../expect.js';
import { MemoryReadStore } from '../stores/memory-read-store.js';

const ALL = { limit: 100_000 };

/** The read models that lived through the faults are those that a rebuild from nothing gives. */
export async function checkReadModels({ stores, operator }) {
  const stopped = (await operator.get('/v1/projections')).items.filter(({ failure }) => failure);
  expectSame('read models', 'the list of those that have stopped', stopped, []);

  const rebuilt = new History({ ...stores, readStore: new MemoryReadStore() });
  await rebuilt.open();
  await rebuilt.feed.poll();
  for (const projector of rebuilt.projectors) while (await projector.step());

  for (const projection of PROJECTIONS) {
    const documentsIn = async ({ readStore }) =>
      new Map(
        (await readStore.scan(projection, ALL)).documents.map((each) => [each._id, fieldsOf(each)]),
      );
    const [actual, expected] = [await documentsIn(stores), await documentsIn(rebuilt.stores)];
    for (const id of new Set([...actual.keys(), ...expected.keys()]))
      expectSame('read models', `${projection.name} ${id}`, actual.get(id), expected.get(id));
  }
}

/** The audit of the log alone. Its check of the read models needs files, and adds nothing to the above. */
export async function checkAudit({ stores }) {
  const history = new History(stores, []);
  await history.openLog();
  const { log } = history;
  const auditor = new Auditor();
  for await (const page of log.pages(log.start, await log.head()))
    for (const { position, ...event } of page) auditor.examine(event, { position });
  const { findings, underWay, unexplainedTypes } = auditor.conclude();
  auditor.close();
  expectSame('audit', 'the list of findings', findings, []);
  expectSame('audit', 'the list of types with no rule', unexplainedTypes, []);
  expectSame('unfinished work', 'the number that the audit found', underWay, 0);
}
