import { jest } from '@jest/globals';
import { Collection, Db, MongoClient } from 'mongodb';

afterEach(() => jest.restoreAllMocks());

/** A list that gathers the commands of every client whose URL has `monitorCommands=true`. */
export function recordCommands() {
  const commands = [];
  const { emit } = MongoClient.prototype;
  jest.spyOn(MongoClient.prototype, 'emit').mockImplementation(function (name, event) {
    // The driver uses one read concern again and again, so it is copied as it was sent.
    if (name === 'commandStarted')
      commands.push({ ...event.command, readConcern: { ...event.command.readConcern } });
    return emit.call(this, name, event);
  });
  return commands;
}

/** Hands the next call of a method to `stage`, which makes it when it likes and gives its outcome. */
function aroundNext(type, method, stage) {
  const original = type.prototype[method];
  jest.spyOn(type.prototype, method).mockImplementationOnce(function (...args) {
    return stage(() => original.apply(this, args));
  });
}

/** For races, and for what no fail point can do to one statement of a write. */
export const aroundNextWrite = (stage) => aroundNext(Collection, 'bulkWrite', stage);
export const beforeNextWrite = (action) => aroundNextWrite((write) => action().then(write));
export const beforeNextCommand = (action) =>
  aroundNext(Db, 'command', (send) => action().then(send));
