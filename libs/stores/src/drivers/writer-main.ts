// The program of a writer's thread: it commits the groups of calls that it is sent, and answers in order.
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { type Call, commitGroup, type Outcome, type Writes } from './group-commit.js';
import { toSentError } from './sqlite-errors.js';
import { Sqlite } from './sqlite.js';
import type { Answer, ThreadSetup } from './writer-thread.js';

const port = parentPort as MessagePort;
const { path, options, url } = workerData as ThreadSetup;
const { writes } = (await import(url)) as { writes: Writes };
const sqlite = new Sqlite(path, options);

port.on('message', (first: Call[]) => {
  // All that arrived during the last commit shares the next.
  const groups = [first];
  for (let next; (next = receiveMessageOnPort(port));) groups.push(next.message as Call[]);
  const calls = groups.flat();
  if (calls.length > 0) port.postMessage(commitGroup(sqlite, writes, calls).map(answerOf));
  if (groups.at(-1)?.length !== 0) return;
  sqlite.close();
  port.close();
});

function answerOf(outcome: Outcome): Answer {
  return outcome.status === 'fulfilled' ? { value: outcome.value } : toSentError(outcome.reason);
}
