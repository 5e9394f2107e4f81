// Runs jest: the quick tests, or with --all the slow ones too. Other arguments are jest's own.
import { run } from 'jest';

const all = process.argv.includes('--all');
const rest = process.argv.slice(2).filter((argument) => argument !== '--all');

// See test/api/shares. With a filter or a flag, each file runs by itself.
if (rest.length === 0) process.env.FARTHING_TEST_IN_SHARES = '1';
await run([...rest, ...(all ? [] : ['--selectProjects', 'quick'])]);
