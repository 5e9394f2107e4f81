import { Injectable } from '@nestjs/common';
import { rateLimited, RateLimiter, requireShape } from '#api/http';
import {
  Clock,
  fail,
  InvalidCredentials,
  problem,
  ProblemError,
  systemContext,
} from '#kernel/ledger';
import { DirectoryRequest, type House } from './directory/directory.shapes.js';
import { Houses } from './directory/houses.js';
import { Root } from './directory/root.js';
import { HouseKey } from './house-key.js';
import { PeerEntries } from './trade/entries.js';
import { RelayedRequests } from './trade/relayed-requests.js';
import { BooksRequest, EntriesRequest, RelayRequest } from './trade/trade.shapes.js';
import { type Answer, Envelope, type Topic } from './wire.shapes.js';

const MAX_CLOCK_DIFFERENCE_MS = 5 * 60_000;
const STRANGERS = { perSecond: 20, burst: 100 };

const unsigned = problem(
  'unauthenticated',
  401,
  'The message is not signed by the key that it names, or is not for this house.',
);
const unknownHouse = problem(
  'house_not_admitted',
  403,
  'The directory has no clearing house with this key.',
);
const unknownToPeer = problem(
  'peer_unavailable',
  503,
  "The peer's copy of the directory does not have this house yet.",
);
const outOfTime = problem(
  'peer_unavailable',
  503,
  "The two clearing houses' clocks differ by more than five minutes.",
);

export interface Message {
  readonly topic: Topic;
  readonly key: string;
  readonly signature: string;
  readonly text: string;
  readonly address: string;
}

/** Takes other houses' messages, and signs the answers. */
@Injectable()
export class PeerInbox {
  private readonly strangers: RateLimiter;

  constructor(
    private readonly key: HouseKey,
    private readonly houses: Houses,
    private readonly root: Root,
    private readonly issuer: RelayedRequests,
    private readonly entries: PeerEntries,
    private readonly clock: Clock,
    private readonly invalidCredentials: InvalidCredentials,
  ) {
    this.strangers = new RateLimiter(clock.now);
  }

  async receive(message: Message): Promise<{ text: string; signature: string }> {
    const { topic, key, signature, text, address } = message;
    // Many houses may share a proxy's address with strangers, so only an unknown key is ever limited.
    const known =
      topic === 'directory'
        ? await this.root.houseWith(key)
        : (await this.houses.recent()).peerWith('key', key);
    if (!known && !this.strangers.take(address, STRANGERS)) fail(rateLimited);
    if (!this.key.verifies(key, signature, 'request', topic, text)) {
      this.invalidCredentials.count('key');
      fail(unsigned);
    }
    const answer = await this.answer(message, known).then(
      (content): Answer => ({ content }),
      (error: unknown): Answer => {
        if (!(error instanceof ProblemError)) throw error;
        const { code, status, detail, field } = error.problem;
        return { problem: { code, status, detail, field } };
      },
    );
    const reply = JSON.stringify(answer);
    return { text: reply, signature: this.key.sign('answer', signature, reply) };
  }

  private async answer({ topic, key, text }: Message, known: House | undefined): Promise<object> {
    const now = this.clock.now();
    const { to, time, content } = requireShape(Envelope, parse(text));
    if (to !== this.key.public) fail(unsigned);
    if (Math.abs(Date.parse(time) - now) > MAX_CLOCK_DIFFERENCE_MS) fail(outOfTime);
    if (topic === 'directory')
      return this.root.answer(
        known ?? fail(unknownHouse),
        requireShape(DirectoryRequest, content),
        systemContext(now),
      );

    // Anybody can sign a message, and a stranger is not told how this house stands with its root.
    const house =
      known ??
      (await this.houses.find((index) => index.peerWith('key', key)).catch(() => undefined)) ??
      fail(unknownToPeer);
    if (topic === 'relay')
      return this.issuer.answer(house, requireShape(RelayRequest, content), now);
    if (topic === 'books') return this.entries.lines(house.id, requireShape(BooksRequest, content));
    return {
      entries: await this.entries.issuedAfter(
        house.id,
        requireShape(EntriesRequest, content).after,
      ),
    };
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
