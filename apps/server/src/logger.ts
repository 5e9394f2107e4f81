import { type DestinationStream, type Logger, pino } from 'pino';

/** A JSON line for each entry. Callers pass named facts, never a request, a header or a setting. */
export function createLogger(
  level: string,
  destination: DestinationStream = process.stdout,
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
