import { chain, isProblem, StreamState, systemContext, timeOf } from '#kernel/ledger';
import { EndpointRegistered, EndpointResumed, ReplayCancelled } from '../endpoints/endpoint.js';
import { endpointsSlice } from '../endpoints/endpoints.slice.js';
import {
  changeTerms,
  MAX_PENDING,
  remove,
  requestDelivery,
  rotateSecret,
  startReplay,
} from '../endpoints/management.js';
import { endRound, nextDueAt, planRound } from './round.js';

const HOUR_MS = 3_600_000;
const subject = { member: 'mill', endpoint: 'whe' };
const place = (revision) => ({ stream: 'feed', revision });

/** One endpoint's stream, with no store and no network. */
class Scene {
  now = HOUR_MS;
  events = [];
  state = StreamState.initial('webhooks-mill', [endpointsSlice]);
  stream = { state: (slice) => this.state.of(slice) };
  taken = 0;

  constructor() {
    this.add(EndpointRegistered({ ...subject, urlEntry: 'url', secretEntry: 'first' }));
  }

  get endpoint() {
    return this.stream.state(endpointsSlice).get('whe');
  }

  /** Gives the code of a problem, and records anything else. */
  add(decision) {
    if (isProblem(decision)) return decision.code;
    for (const fact of [decision].flat()) {
      const { event } = chain(this.state.end, fact, systemContext(this.now));
      this.state = this.state.after(event);
      this.events.push(event);
    }
    return 'ok';
  }

  /** Sends the retries that are due and up to `news` new events, all with one answer. */
  send(answer, news = 0) {
    const { retries, room } = planRound(this.endpoint, this.now);
    const fresh = Array.from({ length: Math.min(news, room) }, () => {
      const revision = this.taken++;
      return { event: `e${revision}`, type: 't', fresh: place(revision) };
    });
    const results = [...retries, ...fresh].map((job) => ({
      ...job,
      ...answer,
      time: timeOf(this.now),
    }));
    return { basis: this.endpoint, results, replayEnded: false };
  }

  end(report) {
    this.add(endRound(this.stream, report, this.now));
  }

  round(answer, news) {
    this.end(this.send(answer, news));
  }

  /** Moves to the next moment at which something is due, and gives the seconds until then. */
  wait() {
    const before = this.now;
    this.now = Math.max(before, nextDueAt(this.endpoint, before));
    return (this.now - before) / 1000;
  }
}

const [OK, DOWN] = [{ status: 204 }, { error: 'failed' }];

test('a delivery is tried ten times over nearly three days, and then the endpoint is paused with it', () => {
  const scene = new Scene();
  const waits = [];
  for (scene.round(DOWN, 1); !scene.endpoint.paused; scene.round(DOWN)) waits.push(scene.wait());

  expect(waits).toEqual([5, 60, 300, 1800, 7200, 21_600, 43_200, 86_400, 86_400]);
  expect([scene.endpoint.paused, nextDueAt(scene.endpoint, scene.now)]).toEqual([
    'failing',
    Infinity,
  ]);
  scene.add(EndpointResumed(subject));
  expect(planRound(scene.endpoint, scene.now)).toEqual({
    retries: [{ event: 'e0', type: 't' }],
    room: 99,
  });
});

test('an outage under endless traffic gives nothing up, and costs the log under 200 events', () => {
  const scene = new Scene();
  const { results, ...report } = scene.send(DOWN, 9);
  // The endpoint dies in the middle of a round.
  scene.end({
    ...report,
    results: [{ ...results[0], error: undefined, ...OK }, ...results.slice(1)],
  });
  for (; !scene.endpoint.paused; scene.wait()) scene.round(DOWN, scene.endpoint.setbacks ? 100 : 8);

  expect(scene.endpoint.pending.size).toBe(scene.taken - 1);
  expect(scene.events.length).toBeLessThan(200);
});

test('rests grow with each failed probe up to half an hour, and one success ends them', () => {
  const scene = new Scene();
  const rests = Array.from({ length: 5 }, () => {
    scene.round(DOWN, 1);
    expect(planRound(scene.endpoint, scene.now)).toEqual({ retries: [], room: 0 });
    return scene.wait();
  });
  expect(rests).toEqual([5, 60, 300, 1800, 1800]);
  expect(planRound(scene.endpoint, scene.now).room).toBe(1);

  scene.round(OK, 1);
  expect(planRound(scene.endpoint, scene.now).room).toBe(100);
});

test('Retry-After lengthens a rest, but not beyond half an hour', () => {
  const rests = [1, 90, 1e30].map((retryAfterSeconds) => {
    const scene = new Scene();
    scene.round({ status: 429, retryAfterSeconds }, 1);
    return scene.wait();
  });
  expect(rests).toEqual([5, 90, 1800]);
});

test('a failed retry holds up no new event', () => {
  const scene = new Scene();
  scene.round(DOWN, 1);
  scene.wait();
  scene.round(DOWN);

  expect(planRound(scene.endpoint, scene.now)).toEqual({ retries: [], room: 1 });
});

test('with too many deliveries pending, new events stay in the feed', () => {
  const scene = new Scene();
  const ask = (id) => scene.add(requestDelivery(scene.endpoint, { id, type: 't' }));
  for (let count = 0; count < MAX_PENDING; count++) ask(`old${count}`);

  expect([ask('old0'), ask('another')]).toEqual(['ok', 'too_many_pending']);
  const { retries, room } = planRound(scene.endpoint, scene.now);
  expect([retries.length, room]).toEqual([50, 0]);
});

describe('while a round is under way', () => {
  test("another node's round is recorded first, and stands", () => {
    const scene = new Scene();
    const [slow, quick] = [scene.send(DOWN, 1), scene.send(OK, 2)];
    scene.end(quick);

    expect(endRound(scene.stream, slow, scene.now)).toEqual([]);
  });

  test('the endpoint is removed, and nothing is recorded', () => {
    const scene = new Scene();
    const report = scene.send(OK, 1);
    scene.add(remove(scene.stream, 'whe'));

    expect(endRound(scene.stream, report, scene.now)).toEqual([]);
  });

  test('the URL changes, and what the old one answered neither pauses nor delays the new', () => {
    const scene = new Scene();
    const report = scene.send({ status: 410 }, 1);
    scene.add(changeTerms(scene.endpoint, { urlEntry: 'new' }));
    scene.end(report);

    expect(planRound(scene.endpoint, scene.now)).toEqual({
      retries: [{ event: 'e0', type: 't' }],
      room: 99,
    });
  });

  test('the member asks for one of its events again, and still gets it', () => {
    const scene = new Scene();
    const report = scene.send(OK, 1);
    scene.add(requestDelivery(scene.endpoint, { id: 'e0', type: 't' }));
    scene.end(report);
    expect([...scene.endpoint.pending.keys()]).toEqual(['e0']);

    scene.round(OK);
    expect(scene.endpoint.pending.size).toBe(0);
  });

  test('another span takes the place of the one being replayed, and starts from its beginning', () => {
    const scene = new Scene();
    const span = { from: { id: 'e0', ...place(0) }, to: { id: 'e9', ...place(9) } };
    scene.add(startReplay(scene.endpoint, span));
    const results = [{ event: 'e9', type: 't', replayed: place(9), ...OK }];
    const report = { basis: scene.endpoint, results, replayEnded: true };
    scene.add(ReplayCancelled(subject));
    scene.add(startReplay(scene.endpoint, span));
    scene.end(report);

    expect(scene.endpoint.replay).toEqual({ ...span, startedIn: 3 });
  });
});

test('a rotation never lengthens a grace, and one with no grace always works and leaves one secret', () => {
  const scene = new Scene();
  const rotate = (entry, graceSeconds) =>
    scene.add(rotateSecret(scene.endpoint, entry, graceSeconds, scene.now));
  const graces = () =>
    scene.endpoint.secrets.map(({ entry, expiresAt }) => [
      entry,
      expiresAt && (expiresAt - scene.now) / 1000,
    ]);

  expect([rotate('b', 10), rotate('c', 99), rotate('d', 50), rotate('e', 60)]).toEqual(
    Array(4).fill('ok'),
  );
  expect(graces()).toEqual([
    ['e', undefined],
    ['d', 60],
    ['c', 50],
    ['b', 50],
    ['first', 10],
  ]);
  expect([rotate('f', 1), rotate('f', 0)]).toEqual(['too_many_secrets', 'ok']);
  expect(graces()).toEqual([['f', undefined]]);
});
