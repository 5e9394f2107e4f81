import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, temporaryFolder } from '#testing';
import { withMongoClient } from '../harness/mongo-databases.js';
import { cleanUp } from '../harness/farthing.js';
import { freePort } from '../harness/free-port.js';

const MEMBERS = 3;
const PATIENCE_MS = 120_000;

/** Three `mongod`s on loopback, with a user who has only the rights that the manual asks for. */
export async function startReplicaSet(mongod, database) {
  const pwd = randomBytes(16).toString('hex');
  const keyFile = join(temporaryFolder(), 'key');
  writeFileSync(keyFile, randomBytes(32).toString('hex'), { mode: 0o600 });
  const members = [];
  while (members.length < MEMBERS) members.push(member(mongod, await freePort(), keyFile));
  for (const each of members) await each.start();

  await members[0].command({
    replSetInitiate: {
      _id: 'set',
      members: members.map(({ host }, _id) => ({ _id, host })),
      settings: { electionTimeoutMillis: 3000, heartbeatIntervalMillis: 500 },
    },
  });
  const primary = ({ except } = {}) =>
    eventually(async () => {
      for (const each of members) {
        if (each !== except && (await each.command({ hello: 1 })).isWritablePrimary) return each;
      }
      throw new Error('No member is the primary');
    }, PATIENCE_MS);
  const hosts = members.map(({ host }) => host).join();
  const urlOf = (user) => `mongodb://${user}:${pwd}@${hosts}/${database}?authSource=admin`;

  // Until it has a user, a server lets loopback make one, whose roles must all be of `admin`.
  await (await primary()).command({ createUser: 'root', pwd, roles: ['root'] });
  const roles = [database, `${database}_vault`].map((db) => ({ role: 'readWrite', db }));
  await withMongoClient(urlOf('root'), (client) =>
    client.db('admin').command({ createUser: 'farthing', pwd, roles }),
  );
  return { url: urlOf('farthing'), primary };
}

function member(mongod, port, keyFile) {
  const host = `127.0.0.1:${port}`;
  const flags = [
    ...['--bind_ip', '127.0.0.1', '--port', String(port), '--nounixsocket'],
    ...['--dbpath', temporaryFolder(), '--replSet', 'set', '--keyFile', keyFile],
  ];
  const command = (body) =>
    withMongoClient(`mongodb://${host}/?directConnection=true`, (client) =>
      client.db('admin').command(body),
    );
  let child, exited;
  const signal = (name) => child.kill(name);
  const kill = () => (signal('SIGKILL'), exited);
  cleanUp(() => child && kill());
  async function start() {
    child = spawn(mongod, flags, { stdio: 'ignore' });
    exited = once(child, 'exit');
    await eventually(() => command({ hello: 1 }), PATIENCE_MS);
  }
  return { host, command, start, signal, kill };
}
