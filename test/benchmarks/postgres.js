// The baseline: a charge's four postings in one row-locking transaction, with durable commits.
import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONNECTIONS } from './load.js';
import { scratchFolder } from './process.js';

const DEBIAN = '/usr/lib/postgresql';

const schema = (books) => `
  CREATE TABLE books (id int PRIMARY KEY, balance bigint NOT NULL);
  CREATE TABLE charges (id bigserial PRIMARY KEY, key uuid UNIQUE NOT NULL);
  CREATE TABLE postings (charge bigint, source int, destination int, amount bigint);
  INSERT INTO books SELECT generate_series(0, ${books}), 0`;

// Book 0 is the operator's and 1 the home's. Every transaction locks its rows in one order.
const charge = (customers, sellers) => `
  \\set seller random(2, ${sellers + 1})
  \\set customer random(${sellers + 2}, ${sellers + customers + 1})
  BEGIN;
  UPDATE books SET balance = balance - 125000 WHERE id = :customer;
  WITH charge AS (INSERT INTO charges (key) VALUES (gen_random_uuid()) RETURNING id)
    INSERT INTO postings SELECT id, source, destination, amount FROM charge, (VALUES
      (:customer::int, 1, 125000), (1, :seller::int, 100000), (:seller::int, 0, 3000), (1, 0, 1000)
    ) AS moves (source, destination, amount);
  UPDATE books SET balance = balance + 97000 WHERE id = :seller;
  UPDATE books SET balance = balance + 24000 WHERE id = 1;
  UPDATE books SET balance = balance + 4000 WHERE id = 0;
  COMMIT;`;

/** Charges a second, or nothing where Debian's Postgres is not installed. It listens on no port. */
export function postgresRate({ customers, sellers, seconds }) {
  const version =
    existsSync(DEBIAN) &&
    readdirSync(DEBIAN).find((each) => existsSync(join(DEBIAN, each, 'bin/initdb')));
  if (!version) return undefined;
  const folder = scratchFolder();
  // Postgres refuses to run as root.
  const user =
    process.getuid() === 0 ? { uid: Number(execFileSync('id', ['-u', 'postgres'])) } : {};
  if (user.uid) chownSync(folder, user.uid, 0);
  const env = { PGDATA: join(folder, 'data'), PGHOST: folder, PGDATABASE: 'postgres' };
  const run = (tool, ...parameters) =>
    execFileSync(join(DEBIAN, version, 'bin', tool), parameters, {
      ...user,
      env,
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    });

  run('initdb', '--no-sync');
  run('pg_ctl', 'start', '--log', 'log', '--options', `-k ${folder} -c listen_addresses=`);
  try {
    run('psql', '--command', schema(customers + sellers + 1));
    writeFileSync(join(folder, 'charge.sql'), charge(customers, sellers), { mode: 0o644 });
    const report = run(
      'pgbench',
      '-n',
      '-M',
      'prepared',
      '-f',
      'charge.sql',
      '-c',
      `${CONNECTIONS}`,
      '-T',
      `${seconds}`,
    );
    return Number(/tps = ([\d.]+)/.exec(report)[1]);
  } finally {
    run('pg_ctl', 'stop', '--mode', 'immediate');
  }
}
