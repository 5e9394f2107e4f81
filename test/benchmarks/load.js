// A small HTTP client, since it shares the machine with the server and should leave it most of that.
import { once } from 'node:events';
import { connect } from 'node:net';

export const CONNECTIONS = 64;

export function post(path, key, body, idempotencyKey) {
  const text = JSON.stringify(body);
  const keyed = idempotencyKey === undefined ? '' : `Idempotency-Key: ${idempotencyKey}\r\n`;
  return (
    `POST ${path} HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer ${key}\r\n${keyed}` +
    `Content-Type: application/json\r\nContent-Length: ${text.length}\r\n\r\n${text}`
  );
}

/** Keeps one request under way on each connection until `next` gives none. Any refusal ends the run. */
export async function load(url, next) {
  const { hostname, port } = new URL(url);
  const latencies = [];
  const startedAt = performance.now();

  async function connection() {
    const socket = connect(port, hostname).setNoDelay().setEncoding('latin1');
    let [received, sentAt] = ['', 0];
    const send = () => {
      const request = next();
      sentAt = performance.now();
      if (request) socket.write(request, 'latin1');
      else socket.end();
    };
    socket.on('connect', send).on('data', (text) => {
      received += text;
      const bodyAt = received.indexOf('\r\n\r\n') + 4;
      if (
        bodyAt < 4 ||
        received.length < bodyAt + Number(/content-length: (\d+)/i.exec(received)[1])
      )
        return;
      if (received[9] !== '2' || /"code"|"valid":false/.test(received))
        socket.destroy(new Error(received));
      latencies.push(performance.now() - sentAt);
      received = '';
      send();
    });
    await once(socket, 'close');
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));

  const seconds = (performance.now() - startedAt) / 1000;
  latencies.sort((a, b) => a - b);
  return {
    count: latencies.length,
    rate: latencies.length / seconds,
    p99: latencies[Math.floor(latencies.length * 0.99)],
  };
}

export function loadFor(seconds, url, request) {
  const end = performance.now() + seconds * 1000;
  return load(url, () => performance.now() < end && request());
}
