import { readFileSync } from 'node:fs';

/** From the manual's list, which a test holds to the source. */
export function problemCodes() {
  const rows = readFileSync('docs/problems.md', 'utf8').matchAll(/^\| (`[^|]+) \|/gm);
  const listed = Array.from(rows, ([, cell]) => cell.match(/(?<=`)\w+(?=`)/g)).flat();
  const codes = [...new Set([...listed, 'no_reply', 'aborted', 'unexpected_reply'])].sort();
  return `/** The codes of this release's problems, and the client's own. Later releases add to them. */
    export type ProblemCode = ${codes.map((code) => `'${code}'`).join(' | ')};`;
}
