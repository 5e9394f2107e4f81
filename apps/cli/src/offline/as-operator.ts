import { type Context, operatorContext } from '#kernel/ledger';
import {
  type Headless,
  History,
  openStores,
  readSettings,
  requireLedger,
  startHeadless,
} from '#server';

/** Opens a ledger for the length of some work. It may be served meanwhile. */
export async function asOperator(
  data: string,
  work: (ledger: Headless, context: Context) => Promise<void>,
): Promise<void> {
  const settings = readSettings(process.env, data);
  requireLedger(settings);
  const ledger = await startHeadless(settings, new History(openStores(settings)), {
    projecting: false,
  });
  try {
    await work(ledger, operatorContext(ledger.runtime.clock.now()));
  } finally {
    await ledger.close();
  }
}
