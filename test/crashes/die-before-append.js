// Loaded with --import: kills the process just before it would append an event of one type.
import { Log } from '../../dist/libs/kernel/src/ledger/index.js';

const { append } = Log.prototype;

Log.prototype.append = function (events) {
  if (events.some(({ type }) => type === process.env.DIE_BEFORE))
    process.kill(process.pid, 'SIGKILL');
  return append.call(this, events);
};
