// Node's module hooks, which run on a thread of their own.
import { BUGS } from './bugs.js';

let bug;

export function initialize(name) {
  bug = BUGS[name];
}

export async function load(url, context, nextLoad) {
  const loaded = await nextLoad(url, context);
  if (!url.endsWith(`/dist/${bug.file}`)) return loaded;
  const source = String(loaded.source);
  if (!bug.find.test(source)) throw new Error(`${bug.file} no longer has ${bug.find}`);
  return { ...loaded, source: source.replace(bug.find, bug.replace) };
}
