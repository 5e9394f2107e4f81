import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { eventually } from './eventually.js';
import { freePort } from './free-port.js';
import { withMongoClient } from './mongo-databases.js';
import { temporaryFolder } from './temporary-folder.js';

const PATIENCE_MS = 60_000;

/** The program that `FARTHING_TEST_MONGOD` names, or else the one on the PATH. */
export function mongodProgram() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'mongod'));
  const program = process.env.FARTHING_TEST_MONGOD || onPath.find(existsSync);
  if (program) return program;
  throw new Error(
    'This test needs mongod. Put it on the PATH, or name it in FARTHING_TEST_MONGOD.',
  );
}

/** A real `mongod` on loopback: the primary of a replica set of one, with fail points enabled. */
export class Mongod {
  folder = temporaryFolder();

  static async start() {
    const mongod = new Mongod();
    mongod.host = `127.0.0.1:${await freePort()}`;
    mongod.url = `mongodb://${mongod.host}`;
    await mongod.spawn();
    const members = [{ _id: 0, host: mongod.host }];
    await mongod.admin({ replSetInitiate: { _id: 'set', members } });
    await mongod.untilPrimary();
    return mongod;
  }

  /** Kills the server. Its data stays. */
  async stop() {
    this.child?.kill('SIGKILL');
    this.child = undefined;
    await this.exited;
  }

  /** Starts it again on the same port, killing it first if it runs. */
  async restart() {
    await this.stop();
    await this.spawn();
    await this.untilPrimary();
  }

  /** The system still accepts connections and requests, and the server reads them after `thaw`. */
  freeze() {
    this.child.kill('SIGSTOP');
  }

  thaw() {
    this.child.kill('SIGCONT');
  }

  /** Undoes every fault, so that the next test can use the same server. */
  async reset() {
    if (this.child) this.thaw();
    else await this.restart();
    for (const name of ['failCommand', 'onPrimaryTransactionalWrite'])
      await this.admin({ configureFailPoint: name, mode: 'off' });
  }

  /** Refuses the next command of this name with the code. */
  failNext(command, errorCode) {
    return this.failPoint('failCommand', { failCommands: [command], errorCode });
  }

  /** Carries out the next command of this name, and reports that no majority confirmed it. */
  failNextWriteConcern(command) {
    const writeConcernError = { code: 64, errmsg: 'waiting for replication timed out' };
    return this.failPoint('failCommand', { failCommands: [command], writeConcernError });
  }

  /** Commits the next retryable write, and closes its connection in place of the reply. */
  loseNextReply() {
    return this.failPoint('onPrimaryTransactionalWrite', { closeConnection: true });
  }

  /** How many documents all queries so far have looked at. */
  async examined() {
    const { metrics } = await this.admin({ serverStatus: 1 });
    return Number(metrics.queryExecutor.scannedObjects);
  }

  admin(command) {
    return withMongoClient(`${this.url}/?directConnection=true`, (client) =>
      client.db('admin').command(command),
    );
  }

  failPoint(name, data) {
    return this.admin({ configureFailPoint: name, mode: { times: 1 }, data });
  }

  async spawn() {
    const [address, port] = this.host.split(':');
    const flags = [
      ...['--bind_ip', address, '--port', port, '--nounixsocket'],
      ...['--dbpath', this.folder, '--replSet', 'set', '--wiredTigerCacheSizeGB', '0.25'],
      ...['--setParameter', 'enableTestCommands=1'],
    ];
    this.child = spawn(mongodProgram(), flags, { stdio: 'ignore' });
    this.exited = once(this.child, 'exit');
    await eventually(() => this.admin({ hello: 1 }), PATIENCE_MS);
  }

  untilPrimary() {
    return eventually(async () => {
      const { isWritablePrimary } = await this.admin({ hello: 1 });
      if (!isWritablePrimary) throw new Error('mongod is not yet the primary');
    }, PATIENCE_MS);
  }
}

let shared;

/** One server for the whole test file, started when it is first asked for. */
export const sharedMongod = () => (shared ??= Mongod.start());

export async function stopSharedMongod() {
  await shared?.then((mongod) => mongod.stop(), String);
}
