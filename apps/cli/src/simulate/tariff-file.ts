import { readYamlFile } from '../yaml-file.js';
import { type Tariff, tariffFault } from './tariff.js';

const COUNT_KEYS = ['share', 'sessionSeconds', 'count', 'seconds'];

export function readTariff(path: string): Promise<Tariff> {
  return readYamlFile(path, {
    name: 'the tariff',
    check: tariffFault,
    // A value class may have any name.
    isCount: (key, parents) => COUNT_KEYS.includes(key) && !parents.includes('valueClasses'),
  });
}
