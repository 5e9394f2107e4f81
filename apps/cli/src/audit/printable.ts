/** Lines for a terminal. What a forged file or a seller wrote must not move the cursor or begin a line. */
export const printable = (lines: readonly string[]): string[] =>
  lines.map((line) => `${line.replace(/[\p{Cc}\p{Cf}]/gu, '\uFFFD')}\n`);
