/** The entry records of a NACHA file. */
export const entriesIn = (file) => file.split('\n').filter((line) => line.startsWith('6'));

/** What a bank sends back for these pairs of an entry record and a code. */
export function returnFile(...returns) {
  const digits = (value, width) => String(value).padStart(width, '0');
  const cents = { debits: 0, credits: 0 };
  const records = returns.flatMap(([entry, code], index) => {
    const isChange = code.startsWith('C');
    const amount = isChange ? 0 : Number(entry.slice(29, 39));
    cents[entry[2] === '7' ? 'debits' : 'credits'] += amount;
    const trace = entry.slice(3, 11) + digits(500 + index, 7);
    const correction = isChange ? '4440002222' : '';
    return [
      `6${entry[1]}${entry[2] - 1}021000021${entry.slice(12, 29)}${digits(amount, 10)}${entry.slice(39, 78)}1${trace}`,
      `7${isChange ? 98 : 99}${code}${entry.slice(79)}      ${entry.slice(3, 11)}${correction.padEnd(44)}${trace}`,
    ];
  });
  const controls =
    digits(2100002 * returns.length, 10) + digits(cents.debits, 12) + digits(cents.credits, 12);
  const blocks = Math.ceil((records.length + 4) / 10);
  const lines = [
    '101 021000021 0110000153001040600A094101Farthing Clearing      Some Bank',
    '5200Farthing Clearin                    1987654321CCDSETTLEMENT      3001020041011000010000001',
    ...records,
    `8200${digits(records.length, 6)}${controls}1987654321${' '.repeat(25)}011000010000001`,
    `9000001${digits(blocks, 6)}${digits(records.length, 8)}${controls}`,
  ];
  while (lines.length < blocks * 10) lines.push('9'.repeat(94));
  return lines.map((line) => `${line.padEnd(94)}\n`).join('');
}
