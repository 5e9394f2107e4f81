import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checks } from '#api/http';
import { SetupError } from '#stores/drivers';
import { readLines } from '../text-file.js';

/**
 * An archive is a JSON line for each record, and then one with their count and the SHA-256 of
 * those lines, line feeds included. That last line is what tells a whole file from a cut one.
 */
export async function* writeArchive(
  pages: AsyncIterable<readonly string[]>,
): AsyncGenerator<string> {
  const digest = createHash('sha256');
  let count = 0;
  for await (const lines of pages) {
    const text = lines.map((line) => `${line}\n`).join('');
    digest.update(text);
    count += lines.length;
    if (text !== '') yield text;
  }
  yield `${JSON.stringify({ count, digest: digest.digest('hex') })}\n`;
}

export interface ArchiveRecord {
  readonly value: Record<string, unknown>;
  /** Stops with a message that names the record's line. */
  readonly refuse: (reason: string) => never;
}

/** All of an archive, or one part of it. */
export interface Records {
  readonly name: string;
  /** Of the whole archive. It is known once the records have been read to the end. */
  readonly summary: { readonly count: number; readonly digest: string };
  records(): AsyncGenerator<ArchiveRecord>;
}

/** An archive is read twice: once to check all of it, and only then to write. So a pipe is copied first. */
export async function withArchive(
  file: string,
  work: (archive: Archive) => Promise<void>,
): Promise<void> {
  if (file !== '-' && !statSync(file, { throwIfNoEntry: false })?.isFIFO())
    return work(new Archive(file));
  const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
  try {
    const copy = join(folder, 'input');
    await pipeline(file === '-' ? process.stdin : createReadStream(file), createWriteStream(copy));
    await work(new Archive(copy, file === '-' ? 'standard input' : file));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export class Archive implements Records {
  summary = { count: 0, digest: '' };

  /** `name` is what the user called it, where `path` is a copy of standard input. */
  constructor(
    private readonly path: string,
    readonly name = path,
  ) {}

  /** Each record in turn. It throws at the end, unless the last line vouches for them all. */
  async *records(): AsyncGenerator<ArchiveRecord> {
    const digest = createHash('sha256');
    let count = 0;
    let lastLine = 0;
    let ended = false;
    for await (const { number, text } of readLines(this.path)) {
      if (text.trim() === '') continue;
      lastLine = number;
      const refuse = (reason: string): never => this.refuse(number, reason);
      if (ended) refuse('there is more after the line with the count and digest');
      const { value, compact } =
        parse(text) ?? refuse('it is not a JSON object, so the file is damaged or no export');

      if ('digest' in value) {
        this.summary = { count, digest: digest.digest('hex') };
        if (value.count !== count)
          refuse(`it counts ${JSON.stringify(value.count)} lines, but ${count} come before it`);
        if (value.digest !== this.summary.digest)
          refuse('its digest is not that of the lines before it');
        ended = true;
      } else {
        digest.update(`${compact}\n`);
        count++;
        yield { value, refuse };
      }
    }
    if (!ended)
      this.refuse(
        Math.max(1, lastLine),
        'the file ends here, before the line with the count and digest',
      );
  }

  /** What it holds, by its first line. */
  async kind(): Promise<'events' | 'vault' | 'backup'> {
    for await (const { value } of this.records()) {
      if ('backupOf' in value) return 'backup';
      return 'vaultOf' in value ? 'vault' : 'events';
    }
    return 'events';
  }

  private refuse(line: number, reason: string): never {
    throw new SetupError(`${this.name}, line ${line}: ${reason}`);
  }
}

/**
 * The digest is of each record written afresh, so that line endings and spacing make no difference.
 * That too can fail, on a value that is nested deeply enough.
 */
function parse(text: string): { value: Record<string, unknown>; compact: string } | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return checks.isRecord(value) ? { value, compact: JSON.stringify(value) } : undefined;
  } catch {
    return undefined;
  }
}
