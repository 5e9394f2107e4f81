import { execFile } from 'node:child_process';

/** In a process of its own, since it takes over the clocks. */
export function simulate(...args) {
  const command = ['--max-semi-space-size=64', 'test/fault-simulation/main.js', '--json', ...args];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, command, (error, stdout, stderr) =>
      stdout ? resolve({ ...JSON.parse(stdout), stderr, exit: error?.code ?? 0 }) : reject(error),
    );
  });
}
