const MAX_STEPS = 4n;

/** Round marks from zero to at least `most`. They are figures too, so they are whole numbers throughout. */
export function ticksUpTo(most: bigint): bigint[] {
  for (let power = 1n; ; power *= 10n) {
    const step = [power, 2n * power, 5n * power].find((each) => each * MAX_STEPS >= most);
    if (step === undefined) continue;
    const ticks = [0n, step];
    for (let tick = step; tick < most; tick += step) ticks.push(tick + step);
    return ticks;
  }
}

export const mostOf = (values: readonly bigint[]): bigint =>
  values.reduce((most, value) => (value > most ? value : most), 0n);

/** For a length on the screen, and never for a figure. */
export const shareOf = (value: bigint, whole: bigint): number =>
  whole > 0n ? Number((value * 10_000n) / whole) / 100 : 0;
