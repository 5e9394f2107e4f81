import { FarthingClient, SoftwareCard, Terminal } from '#sdk/client';
import { startNetwork } from '../harness/farthing.js';

/** The small network, with ways to issue and use cards. */
export function withCards(network, url = () => network.farthing.server.url) {
  const { north, gazette, farthing } = network;
  const anyone = farthing.as();
  const terminal = (enrolment) =>
    new Terminal(new FarthingClient({ url: url(), retries: 0 }), enrolment);

  async function issue(value, more = {}, home = north) {
    const issued = await home.post('/v1/cards', { value, currency: 'USD', ...more });
    return Object.assign(new SoftwareCard(issued), {
      account: issued.account,
      key: issued.key,
      home,
    });
  }
  const insert = (card) => terminal().insert(card);
  return {
    ...network,
    anyone,
    terminal,
    issue,
    insert,
    pay: (session, price, resource = '/story') =>
      gazette.post('/v1/charges', {
        price,
        resource,
        bill: session.signCharge({ seller: 'gazette', price, resource }),
      }),
    rightsOf: (session) =>
      new FarthingClient({ url: url(), key: gazette.key }).listRights({
        bill: session.signRights({ seller: 'gazette' }),
      }),
    redeliver: (session, charge, more) =>
      gazette.post('/v1/redeliveries', {
        charge,
        bill: session.signRedelivery({ seller: 'gazette', charge }),
        ...more,
      }),
    transferRequest(sources, destination, portion = {}) {
      const to = destination.asDestination?.() ?? { session: destination.id };
      return { bills: sources.map((source) => source.signTransfer(to, portion)), to, ...portion };
    },
    /** Such as `active 1.500000 2`: the status, the balance and the number of rights. */
    async stateOf(card) {
      const { status, balance, rights } = await card.home.get(`/v1/cards/${card.id}`);
      return `${status} ${balance} ${rights}`;
    },
  };
}

export const startCards = async (settings, options) =>
  withCards(await startNetwork({ FARTHING_STRANGER_RATE: '100000', ...settings }, options));

/** `ok`, or the code of what the client library threw. */
export const codeOf = (call) =>
  call.then(() => 'ok').catch((error) => error.code ?? Promise.reject(error));
