import { Readable } from 'node:stream';
import { OutboundError } from '#api/outbound';
import { sleep } from './virtual-time.js';

/** Stands in for every node's outbound requests: to origins, webhook endpoints and peers. No socket is opened. */
export class Internet {
  #hosts = new Map();
  #world;

  constructor(world) {
    this.#world = world;
  }

  /** `answer` takes a request and gives a response, in the forms of Fastify's `inject`. Gives the host's URL. */
  host(name, answer) {
    const url = `https://${name}.example`;
    this.#hosts.set(url, answer);
    return url;
  }

  send(request) {
    const { signal } = request;
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new OutboundError('failed'));
      if (signal?.aborted) return giveUp();
      signal?.addEventListener('abort', giveUp);
      this.#exchange(request)
        .then((reply) => (reply ? resolve(reply) : giveUp()))
        .finally(() => signal?.removeEventListener('abort', giveUp));
    });
  }

  async #exchange({ url, method, headers, body }) {
    const { dice, faults } = this.#world;
    await sleep(dice.between(0, 10));
    if (faults.strikes('outbound request lost', url.href)) return undefined;
    const answer = this.#hosts.get(url.origin);
    const response = await answer({ method, url: url.pathname + url.search, headers, body });
    await sleep(dice.between(0, 10));
    if (!response || faults.strikes('outbound reply lost', url.href)) return undefined;
    const { statusCode, headers: replyHeaders = {}, body: text = '' } = response;
    return Object.assign(Readable.from([Buffer.from(text)]), { statusCode, headers: replyHeaders });
  }
}
