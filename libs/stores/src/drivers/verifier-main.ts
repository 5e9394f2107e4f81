// The program of a thread that reads every page of a file, and posts the error that it met, if any.
import { parentPort, workerData } from 'node:worker_threads';
import { toSentError } from './sqlite-errors.js';
import { Sqlite, type SqliteOptions } from './sqlite.js';

const { path, options } = workerData as { path: string; options: SqliteOptions };
const sqlite = new Sqlite(path, options);
try {
  sqlite.verify();
} catch (error) {
  parentPort?.postMessage(toSentError(error));
} finally {
  sqlite.close();
}
