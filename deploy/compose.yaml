# The example shop. From the repository's root: docker compose --file deploy/compose.yaml up --build
name: graphweld-shop

x-locked: &locked
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-subgraph: &subgraph
  <<: *locked
  build: { context: .., dockerfile: deploy/Dockerfile, target: shop }

x-graphweld: &graphweld
  <<: *locked
  build: { context: .., dockerfile: deploy/Dockerfile, target: gateway }

services:
  users: { <<: *subgraph, command: [users] }
  products: { <<: *subgraph, command: [products] }
  orders: { <<: *subgraph, command: [orders] }
  reviews: { <<: *subgraph, command: [reviews] }

  # Composes once and ends. Run it again after a change to a schema, and the gateway reloads.
  supergraph:
    <<: *graphweld
    command: [compose, --out, /var/lib/graphweld/supergraph.json]
    healthcheck: { disable: true }
    volumes:
      - ../subgraphs.yaml:/etc/graphweld/subgraphs.yaml:ro
      - ../examples/shop:/etc/graphweld/examples/shop:ro
      - graph:/var/lib/graphweld

  gateway:
    <<: *graphweld
    command: [serve, --artifact, /var/lib/graphweld/supergraph.json]
    ports: ["127.0.0.1:4000:4000"]
    stop_grace_period: 30s # more than shutdown.delay and shutdown.grace together
    volumes:
      - ./shop-gateway.yaml:/etc/graphweld/gateway.yaml:ro
      - graph:/var/lib/graphweld
    depends_on:
      supergraph: { condition: service_completed_successfully }
      users: { condition: service_started }
      products: { condition: service_started }
      orders: { condition: service_started }
      reviews: { condition: service_started }

volumes:
  graph:
