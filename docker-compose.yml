# Farthing on one EventStoreDB node and one MongoDB node. Only Farthing's port is published.
#
#   sh infra/make-env.sh     # writes .env with new secrets, once
#   docker compose up --build

services:
  certificates:
    image: eventstore/eventstore:24.10.14
    user: root
    entrypoint: [sh, /make-certificates.sh, /certificates, /authority, eventstore]
    network_mode: none
    healthcheck:
      disable: true
    volumes:
      - ./infra/make-certificates.sh:/make-certificates.sh:ro
      - certificates:/certificates
      - authority:/authority

  eventstore:
    image: eventstore/eventstore:24.10.14
    restart: unless-stopped
    depends_on:
      certificates:
        condition: service_completed_successfully
    env_file: infra/eventstore.conf.env
    environment:
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore
      EVENTSTORE_DEFAULT_ADMIN_PASSWORD: ${EVENTSTORE_ADMIN_PASSWORD:?run sh infra/make-env.sh}
      EVENTSTORE_DEFAULT_OPS_PASSWORD: ${EVENTSTORE_OPS_PASSWORD:?run sh infra/make-env.sh}
    healthcheck:
      test: [CMD, curl, --fail, --cacert, /authority/ca.crt, 'https://localhost:2113/health/live']
      interval: 5s
      timeout: 5s
      retries: 24
    volumes:
      - events:/var/lib/eventstore
      - certificates:/certificates:ro
      - authority:/authority:ro

  mongodb:
    image: mongo:8.0.17
    restart: unless-stopped
    environment:
      MONGO_INITDB_ROOT_USERNAME: farthing
      MONGO_INITDB_ROOT_PASSWORD: ${MONGODB_PASSWORD:?run sh infra/make-env.sh}
    healthcheck:
      # By its network name: on first start, a temporary server answers on localhost.
      test: [CMD, mongosh, --quiet, --host, mongodb, --eval, "db.adminCommand('ping')"]
      interval: 5s
      timeout: 10s
      retries: 24
    volumes:
      - mongodb:/data/db

  farthing:
    build:
      context: .
      dockerfile: infra/Dockerfile
    restart: unless-stopped
    depends_on:
      eventstore:
        condition: service_healthy
      mongodb:
        condition: service_healthy
    environment:
      FARTHING_OPERATOR_KEY: ${FARTHING_OPERATOR_KEY:?run sh infra/make-env.sh}
      FARTHING_KEY_RING: ${FARTHING_KEY_RING:?run sh infra/make-env.sh}
      FARTHING_PUBLIC_URL: ${FARTHING_PUBLIC_URL:-http://127.0.0.1:8402}
      FARTHING_GATEWAY_ALLOW: ${FARTHING_GATEWAY_ALLOW:-}
      FARTHING_EVENTSTORE_URL: esdb://admin:${EVENTSTORE_ADMIN_PASSWORD}@eventstore:2113?tlsCAFile=/authority/ca.crt
      FARTHING_MONGODB_URL: mongodb://farthing:${MONGODB_PASSWORD}@mongodb/farthing?authSource=admin
    healthcheck:
      test: [CMD, node, infra/healthcheck.js]
      interval: 5s
      timeout: 10s
      retries: 12
    ports:
      - 127.0.0.1:8402:8402
    volumes:
      - authority:/authority:ro

volumes:
  events:
  mongodb:
  certificates:
  authority:
