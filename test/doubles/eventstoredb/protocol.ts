// The stubs are CommonJS that builds its exports at run time, so only a default import sees them.
export { default as gossipService } from '@eventstore/db-client/generated/gossip_grpc_pb.js';
export { default as gossip } from '@eventstore/db-client/generated/gossip_pb.js';
export { default as featuresService } from '@eventstore/db-client/generated/serverfeatures_grpc_pb.js';
export { default as features } from '@eventstore/db-client/generated/serverfeatures_pb.js';
export { default as shared } from '@eventstore/db-client/generated/shared_pb.js';
export { default as rpc } from '@eventstore/db-client/generated/status_pb.js';
export { default as streamsService } from '@eventstore/db-client/generated/streams_grpc_pb.js';
export { default as streams } from '@eventstore/db-client/generated/streams_pb.js';

export type {
  BatchAppendReq as AppendRequest,
  BatchAppendResp as AppendReply,
  ReadReq as ReadRequest,
  ReadResp as ReadReply,
} from '@eventstore/db-client/generated/streams_pb.js';
