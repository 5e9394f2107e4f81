import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { type checks, pathText } from '#api/http';
import { messageOf, SetupError } from '#stores/drivers';
import { readText } from './text-file.js';

const MAX_LENGTH = 4 * 1024 * 1024;

export interface FileKind {
  /** What the whole file is called in a message, such as `the tariff`. */
  readonly name: string;
  readonly check: checks.Check;
  /** Whether the value under a key is a whole number. `parents` are the keys above it. */
  readonly isCount: (key: string, parents: readonly string[]) => boolean;
}

/** Reads a file of terms. JSON is YAML too, so one parser serves both, and knows the line of every key. */
export async function readYamlFile<Value>(path: string, kind: FileKind): Promise<Value> {
  const source = await readText(path, MAX_LENGTH);
  const lineCounter = new LineCounter();
  const document = parse(path, source, lineCounter);
  const refuse = (offset: number, reason: string): never => {
    throw new SetupError(`${path}, line ${lineCounter.linePos(offset).line}: ${reason}`);
  };

  const [error] = document.errors;
  if (error) refuse(error.pos[0], `not valid JSON or YAML (${error.message})`);
  if (isMap(document.contents) && !document.contents.flow) keepSpellings(document, kind);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    refuse(0, messageOf(cause));
  }
  const fault = kind.check(value);
  if (fault) {
    const { path: keys = [], complaint } = fault;
    refuse(
      offsetOf(document, keys),
      `${keys.length > 0 ? pathText(keys) : kind.name} ${complaint}`,
    );
  }
  return value as Value;
}

/** The parser reports faults in its document, but runs out of stack on thousands of levels. */
function parse(path: string, source: string, lineCounter: LineCounter): Document {
  try {
    return parseDocument(source, { lineCounter, prettyErrors: false });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SetupError(`${path} is nested too deeply to be read`);
  }
}

/**
 * People write `markup: 1.25` in YAML, so take such a number as it is spelled and never as a float.
 * JSON needs the quotes, as in the API, because the programs that write it round numbers.
 */
function keepSpellings(document: Document, { isCount }: FileKind): void {
  visit(document, {
    Pair(_, { key, value }, parents) {
      if (!isScalar(key) || !isScalar(value) || typeof value.value !== 'number') return;
      const above = parents.flatMap((parent) => (isPair(parent) ? String(parent.key) : []));
      if (!isCount(String(key.value), above)) value.value = value.source;
    },
  });
}

/** Where a key stands or, if it is missing, where the nearest thing that should hold it does. */
function offsetOf(document: Document, keys: readonly string[]): number {
  for (let depth = keys.length; depth > 0; depth--) {
    const parent: unknown =
      depth > 1 ? document.getIn(keys.slice(0, depth - 1), true) : document.contents;
    const key = keys[depth - 1];
    const node: unknown = isMap(parent)
      ? parent.items.find((pair) => String(pair.key) === key)?.key
      : isCollection(parent) && parent.get(key, true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return 0;
}
