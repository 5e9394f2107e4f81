import type { Socket } from 'node:net';
import type { ChannelCredentials, ChannelOptions, Client } from '@grpc/grpc-js';

const CHANNEL_OPTIONS: ChannelOptions = {
  // From the shared pool, a new channel would inherit the dead socket of the one that it replaces,
  // or that one's pause between attempts, which grows to two minutes.
  'grpc.use_local_subchannel_pool': 1,
  // Another writer's event can hold 16 MiB, and a read of the log must get past it.
  'grpc.max_receive_message_length': 17 * 1024 * 1024,
  'grpc.enable_retries': 0,
};

/** Opens a gRPC client that lasts until the signal fires. */
export function openClient<Stub extends Client>(
  Service: new (address: string, credentials: ChannelCredentials, options: ChannelOptions) => Stub,
  address: string,
  credentials: ChannelCredentials,
  signal: AbortSignal,
): Stub {
  const client = new Service(address, endingSockets(credentials, signal), CHANNEL_OPTIONS);
  signal.addEventListener('abort', () => client.close());
  return client;
}

/**
 * gRPC closes a socket only with the other side's help. Against a frozen server, each attempt would
 * leak one, and one stuck in its TLS handshake would keep the process alive. The credentials are
 * the only place where gRPC shows its sockets.
 */
function endingSockets(credentials: ChannelCredentials, signal: AbortSignal): ChannelCredentials {
  const endWithSignal = (socket: Socket): void => {
    // A turn later, so that cancellations are sent first.
    const end = (): void => void setImmediate(() => socket.destroy());
    if (signal.aborted) end();
    signal.addEventListener('abort', end);
    socket.once('close', () => signal.removeEventListener('abort', end));
  };
  const watching = Object.create(credentials) as ChannelCredentials;
  watching._createSecureConnector = (...parameters) => {
    const connector = credentials._createSecureConnector(...parameters);
    const connect = connector.connect.bind(connector);
    connector.connect = (socket) => {
      endWithSignal(socket);
      return connect(socket);
    };
    return connector;
  };
  return watching;
}
