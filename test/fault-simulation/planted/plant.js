import { register } from 'node:module';
import { BUGS } from './bugs.js';

/** Changes the compiled code on its way into this process. No file is touched. */
export function plant(name) {
  if (!Object.hasOwn(BUGS, name))
    throw new Error(`There is no bug ${name}. There are: ${Object.keys(BUGS).join(', ')}`);
  register('./loader.js', import.meta.url, { data: name });
}
