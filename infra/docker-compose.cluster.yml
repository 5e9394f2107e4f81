# Three EventStoreDB nodes, one MongoDB node, and two Farthing nodes on ports 8402 and 8403.
#
#   sh infra/make-env.sh     # writes .env with new secrets, once
#   docker compose --env-file .env -f infra/docker-compose.cluster.yml up --build

x-eventstore: &eventstore
  image: eventstore/eventstore:24.10.14
  restart: unless-stopped
  depends_on:
    certificates:
      condition: service_completed_successfully
  env_file: eventstore.conf.env
  healthcheck:
    test: [CMD, curl, --fail, --cacert, /authority/ca.crt, 'https://localhost:2113/health/live']
    interval: 5s
    timeout: 5s
    retries: 24

x-eventstore-environment: &eventstore-environment
  EVENTSTORE_CLUSTER_SIZE: 3
  EVENTSTORE_DEFAULT_ADMIN_PASSWORD: ${EVENTSTORE_ADMIN_PASSWORD:?run sh infra/make-env.sh}
  EVENTSTORE_DEFAULT_OPS_PASSWORD: ${EVENTSTORE_OPS_PASSWORD:?run sh infra/make-env.sh}

x-farthing: &farthing
  build:
    context: ..
    dockerfile: infra/Dockerfile
  restart: unless-stopped
  # Farthing waits for its stores by itself, so one EventStoreDB node that is down holds up nothing.
  depends_on: [eventstore1, eventstore2, eventstore3, mongodb]
  environment:
    FARTHING_OPERATOR_KEY: ${FARTHING_OPERATOR_KEY:?run sh infra/make-env.sh}
    FARTHING_KEY_RING: ${FARTHING_KEY_RING:?run sh infra/make-env.sh}
    FARTHING_PUBLIC_URL: ${FARTHING_PUBLIC_URL:-http://127.0.0.1:8402}
    FARTHING_GATEWAY_ALLOW: ${FARTHING_GATEWAY_ALLOW:-}
    FARTHING_EVENTSTORE_URL: esdb://admin:${EVENTSTORE_ADMIN_PASSWORD}@eventstore1:2113,eventstore2:2113,eventstore3:2113?tlsCAFile=/authority/ca.crt
    FARTHING_MONGODB_URL: mongodb://farthing:${MONGODB_PASSWORD}@mongodb/farthing?authSource=admin
  healthcheck:
    test: [CMD, node, infra/healthcheck.js]
    interval: 5s
    timeout: 10s
    retries: 24
  volumes:
    - authority:/authority:ro

services:
  certificates:
    image: eventstore/eventstore:24.10.14
    user: root
    entrypoint: [sh, /make-certificates.sh, /certificates, /authority]
    command: [eventstore1, eventstore2, eventstore3]
    network_mode: none
    healthcheck:
      disable: true
    volumes:
      - ./make-certificates.sh:/make-certificates.sh:ro
      - certificates:/certificates
      - authority:/authority

  eventstore1:
    <<: *eventstore
    environment:
      <<: *eventstore-environment
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore1
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore1
      EVENTSTORE_GOSSIP_SEED: eventstore2:2113,eventstore3:2113
    volumes:
      - events1:/var/lib/eventstore
      - certificates:/certificates:ro
      - authority:/authority:ro

  eventstore2:
    <<: *eventstore
    environment:
      <<: *eventstore-environment
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore2
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore2
      EVENTSTORE_GOSSIP_SEED: eventstore1:2113,eventstore3:2113
    volumes:
      - events2:/var/lib/eventstore
      - certificates:/certificates:ro
      - authority:/authority:ro

  eventstore3:
    <<: *eventstore
    environment:
      <<: *eventstore-environment
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore3
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore3
      EVENTSTORE_GOSSIP_SEED: eventstore1:2113,eventstore2:2113
    volumes:
      - events3:/var/lib/eventstore
      - certificates:/certificates:ro
      - authority:/authority:ro

  mongodb:
    extends:
      file: ../docker-compose.yml
      service: mongodb

  farthing1:
    <<: *farthing
    ports:
      - 127.0.0.1:8402:8402

  farthing2:
    <<: *farthing
    ports:
      - 127.0.0.1:8403:8402

volumes:
  events1:
  events2:
  events3:
  mongodb:
  certificates:
  authority:
