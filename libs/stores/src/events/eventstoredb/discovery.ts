import { setMaxListeners } from 'node:events';
import { Metadata } from '@grpc/grpc-js';
import { messageOf } from '#stores/drivers';
import { openClient } from './channel.js';
import { addressOf, unavailable } from './failures.js';
import { gossip, gossipService, shared } from './protocol.js';
import type { Settings } from './settings.js';

/**
 * Asks all nodes at once, so that a dead or frozen one delays nothing. The first answer may be out
 * of date, which is safe: a node that no longer leads refuses the call.
 */
export async function discoverLeader(settings: Settings, signal: AbortSignal): Promise<string> {
  const over = new AbortController();
  // Every node's call, client and socket listens, which Node would take for a leak.
  setMaxListeners(Infinity, over.signal);
  signal.addEventListener('abort', () => over.abort());
  try {
    return await Promise.any(
      settings.addresses.map((address) => ask(address, settings, over.signal)),
    );
  } catch (error) {
    const reasons = (error as AggregateError).errors.map(messageOf);
    throw unavailable(`no node names a leader (${reasons.join('; ')})`);
  } finally {
    over.abort();
  }
}

function ask(address: string, settings: Settings, signal: AbortSignal): Promise<string> {
  const { channelCredentials } = settings;
  const client = openClient(gossipService.GossipClient, address, channelCredentials, signal);
  return new Promise<string>((resolve, reject) => {
    const call = client.read(new shared.Empty(), new Metadata(), (error, cluster) => {
      if (error) {
        reject(new Error(`${address}: ${error.details}`));
        return;
      }
      const leader = cluster
        .getMembersList()
        .find(
          (node) => node.getIsAlive() && node.getState() === gossip.MemberInfo.VNodeState.LEADER,
        )
        ?.getHttpEndPoint();
      if (leader) resolve(addressOf(leader.getAddress(), leader.getPort()));
      else reject(new Error(`${address}: it knows of none`));
    });
    signal.addEventListener('abort', () => call.cancel());
  });
}
