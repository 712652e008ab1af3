# From the repository's root: docker build --file deploy/Dockerfile --tag graphweld .

FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY src src
RUN node_modules/.bin/tsc --declaration false
COPY scripts scripts
COPY explorer explorer
RUN node scripts/bundle-explorer.js
RUN node scripts/bundle-cli.js

FROM node:22-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund

# The example's subgraphs, for compose.yaml.
FROM node:22-slim AS shop
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY package.json ./
COPY examples/shop examples/shop
USER 1000:1000
ENV HOST=0.0.0.0 PORT=4000
ENTRYPOINT ["node", "/app/examples/shop/start-one.js"]

FROM node:22-slim AS gateway
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY package.json LICENSE ./
COPY bin bin
COPY ci ci
COPY --from=build /app/dist dist
# The only folder that is written to. A new Docker volume takes its owner from here.
RUN mkdir -p /var/lib/graphweld && chown 1000:1000 /var/lib/graphweld
# Mount gateway.yaml and supergraph.json here, and they are found without a flag.
WORKDIR /etc/graphweld
# A number, because Kubernetes cannot tell whether a name is root.
USER 1000:1000
ENV NODE_ENV=production GRAPHWELD_HOST=0.0.0.0 GRAPHWELD_PORT=4000 GRAPHWELD_CACHE_DIR=/var/lib/graphweld/cache
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.GRAPHWELD_PORT}/health/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# No shell and no npm in between, so that SIGTERM reaches the gateway and it drains.
ENTRYPOINT ["node", "/app/bin/graphweld.js"]
CMD ["serve"]
