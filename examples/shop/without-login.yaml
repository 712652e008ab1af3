# The shop without users/login.graphql, for gateways that cannot enforce @authenticated.
federation_version: 2
subgraphs:
  users:
    routing_url: http://127.0.0.1:${env.USERS_PORT:-4001}/graphql
    schema: { file: ./users/schema.graphql }
  products:
    routing_url: http://127.0.0.1:${env.PRODUCTS_PORT:-4002}/graphql
    schema: { file: ./products/schema.graphql }
  orders:
    routing_url: http://127.0.0.1:${env.ORDERS_PORT:-4003}/graphql
    schema: { file: ./orders/schema.graphql }
  reviews:
    routing_url: http://127.0.0.1:${env.REVIEWS_PORT:-4004}/graphql
    schema: { file: ./reviews/schema.graphql }
