import { type DestinationStream, type Logger, pino } from 'pino';

/** A JSON line for each entry. Callers pass named facts, never a request, a header or a setting. */
export function createLogger(
  level: string,
  destination: DestinationStream = standardOutput(),
): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination,
  );
}

const dropEntry = (): void => undefined;

/** An entry that meets a full disk or a closed pipe is lost. Unheard, that error would end the process. */
function standardOutput(): DestinationStream {
  return process.stdout.off('error', dropEntry).on('error', dropEntry);
}
