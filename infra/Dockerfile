# From the top of the repository: docker build -f infra/Dockerfile .
FROM node:22.23.3-bookworm-slim AS build
WORKDIR /farthing
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json tsconfig.build.json ./
COPY scripts scripts
COPY apps apps
COPY libs libs
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22.23.3-bookworm-slim
ENV NODE_ENV=production
WORKDIR /farthing
COPY --from=build /farthing/package.json ./
COPY --from=build /farthing/node_modules node_modules
COPY --from=build /farthing/dist dist
COPY infra/healthcheck.js infra/
# Mount a volume at /farthing/farthing-data wherever a store is embedded.
RUN ln -s /farthing/dist/apps/cli/src/main.js /usr/local/bin/farthing \
    && install -d -o node -g node -m 700 farthing-data
USER node
EXPOSE 8402
ENTRYPOINT ["farthing"]
CMD ["serve", "--host", "0.0.0.0"]
