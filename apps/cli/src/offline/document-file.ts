import { SetupError } from '#stores/drivers';
import { readText } from '../text-file.js';

const MAX_LENGTH = 64 * 1024 * 1024;

/**
 * The signed documents in a file. Mail wraps and indents long lines, so white space means nothing,
 * and a document ends where its signature does: that has 86 characters.
 */
export async function readDocuments(path: string, kind: string): Promise<string[]> {
  const text = await readDocument(path, kind);
  const documents: string[] = text.match(/[^.]*\.[^.]*\.[^.]{86}/gy) ?? [];
  const rest = text.slice(documents.join('').length);
  return rest === '' ? documents : [...documents, rest];
}

export async function readDocument(path: string, kind: string): Promise<string> {
  const text = (await readText(path, MAX_LENGTH)).replace(/\s/g, '');
  if (text === '') throw new SetupError(`${path} is empty: it has no ${kind}.`);
  return text;
}
