const TERMINAL_EVERY_MS = 100;
const LOG_EVERY_MS = 2000;

/** Progress on standard error: one line that changes on a terminal, and elsewhere a line now and then. */
export class Progress {
  private shownAt = -Infinity;
  private readonly terminal = process.stderr.isTTY;

  show(text: string): void {
    if (performance.now() - this.shownAt < (this.terminal ? TERMINAL_EVERY_MS : LOG_EVERY_MS))
      return;
    this.shownAt = performance.now();
    process.stderr.write(this.terminal ? `\r\x1b[K${text}` : `${text}\n`);
  }

  /** Says something that stays. */
  note(text: string): void {
    this.clear();
    process.stderr.write(`${text}\n`);
  }

  clear(): void {
    if (this.terminal) process.stderr.write('\r\x1b[K');
  }
}
